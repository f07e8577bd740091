using System.Reflection;

namespace RiskLqr.Firmware.Tests;

public class EnduranceTests
{
    private const int Ticks = 1_000_000;

    [Fact]
    public void A_million_armed_ticks_allocate_nothing_across_the_wrap_of_every_counter()
    {
        var bench = Workbench.Ready(Workbench.Flyer);
        (Machine machine, Board board) = (bench.Machine, bench.Board);
        foreach (string counter in new[] { "Tick", "Overruns", "Dropped", "Damaged", "Epoch" })
        {
            Assert.Equal(1, SetEverywhere(board, counter, int.MaxValue - 20, []));
        }

        int[] words = new int[Frame.MaxWords];
        byte[] bytes = new byte[Frame.MaxBytes];
        int sequence = 0, ticket = bench.Ticket, armedTicks = 0;
        int crc = Workbench.Flyer.Gains.Crc, epoch = board.Session.Supervisor.Epoch;
        bench.Send(Message.Subscribe, 50);

        void Send(Message message, params ReadOnlySpan<int> payload)
        {
            payload.CopyTo(words.AsSpan(Frame.Payload));
            Frame.Encode(message, ++sequence, words, payload.Length, bytes, 0);
            machine.Arrive(bytes.AsSpan(0, Frame.ByteCount(payload.Length)));
            board.Poll();
        }

        void Tick(int tick)
        {
            if (tick % 10_000 == 0)
            {
                Send(Message.Disarm);
                Send(Message.Arm, ++ticket, crc);
                Send(Message.SetSetpoint, ticket, tick, 0, 0, 0);
                Send(Message.GetStatus);
                machine.Arrive([0xA5, 0x5A, 1, 1, 0, 0, 0, 255, 0, 0, 0, 0]);
                machine.Now += 45_000;
            }

            if (tick % 10 == 0)
            {
                Send(Message.KeepAlive, ticket);
                Send(Message.Measure, tick & 0xFFF, 0);
            }

            machine.IsLineBlocked = tick % 10_000 > 9000;
            machine.Now = Math.Max(machine.Now, board.Session.Pacer.Deadline);
            board.Poll();
            armedTicks += machine.Pins.Levels.Enable ? 1 : 0;
            while (machine.Sent.TryRead(false))
            {
                // The host reads and forgets.
            }
        }

        Tick(0);
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        for (int tick = 1; tick < Ticks; tick++)
        {
            Tick(tick);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - allocated);
        Assert.Equal(Ticks, armedTicks);
        machine.IsLineBlocked = false;
        bench.Deliver([]);
        Assert.All(
            [StatusField.Tick, StatusField.Overruns, StatusField.DroppedTelemetry, StatusField.DamagedFrames],
            field => Assert.InRange(bench.Status(field), int.MinValue, int.MinValue + (2 * Ticks)));
        Assert.True(
            board.Session.Supervisor.Epoch < 0 && epoch > 0 && sequence > 0xFFFF && machine.Now > uint.MaxValue);
    }

    /// <summary>Sets each field of this name in the firmware's objects, and returns how many there were.</summary>
    private static int SetEverywhere(object owner, string name, int value, HashSet<object> seen)
    {
        if (owner.GetType().Namespace is not ("RiskLqr.Firmware" or "RiskLqr.Shared")
            || owner is Pacer { PeriodMicros: 0 }
            || owner.GetType().IsValueType || !seen.Add(owner))
        {
            return 0;
        }

        int count = 0;
        foreach (FieldInfo field in owner.GetType()
            .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
        {
            if (field.Name == name)
            {
                field.SetValue(owner, value);
                count++;
            }
            else if (field.GetValue(owner) is { } part)
            {
                count += SetEverywhere(part, name, value, seen);
            }
        }

        return count;
    }
}
