namespace RiskLqr.Firmware.Tests;

public class LinkTests
{
    [Fact]
    public void The_crc_is_that_of_the_runtime_library()
    {
        var random = new Random(1);
        for (int words = 0; words < 200; words++)
        {
            byte[] bytes = new byte[words * 4];
            random.NextBytes(bytes);

            Assert.Equal((int)System.IO.Hashing.Crc32.HashToUInt32(bytes), Crc32.Of(Words.FromBytes(bytes), words));
        }
    }

    [Fact]
    public void Another_protocol_version_is_told_the_boards_own_and_does_nothing()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        int[] frame = Words.FromBytes(Workbench.Encode(Message.Arm, 1, bench.Ticket, Workbench.Cart.Gains.Crc));
        frame[0] += 1 << 16;
        frame[^1] = Crc32.Of(frame, frame.Length - 1);

        Assert.Equal([(int)Outcome.WrongVersion, 1, (int)ArmState.Disarmed], bench.Deliver(Words.ToBytes(frame))!);
    }

    [Fact]
    public void A_stop_behind_a_cut_frame_is_heard_once_the_line_has_stalled()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.SendsHeartbeats = false;

        bench.Deliver(
            [.. Workbench.Encode(Message.UploadWords, 1, new int[90])[..20], .. Workbench.Encode(Message.Disarm, 2)]);

        Assert.Equal(3, bench.TicksUntilSafe());
        Assert.Equal((Reasons.None, 1), (bench.LastFault, bench.Status(StatusField.DamagedFrames)));
    }

    [Fact]
    public void Damaged_cut_repeated_and_random_frames_never_throw_hang_or_arm()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        Supervisor supervisor = bench.Board.Session.Supervisor;
        var random = new Random(2020);
        List<byte[]> history = [Workbench.Encode(Message.GetStatus, 0)];
        int armings = 0;

        for (int round = 0; round < 500; round++)
        {
            // The real host arms and stops, which leaves genuine frames to be damaged and repeated.
            Recover(bench);
            byte[] arm = Workbench.Encode(Message.Arm, round, bench.Ticket, Workbench.Cart.Gains.Crc);
            armings += bench.Deliver(arm) is [(int)Outcome.Done, _, (int)ArmState.ArmedByHost] ? 1 : 0;
            history.AddRange(arm, Workbench.Encode(Message.ClearFault, round, bench.Ticket));
            bool mayBeArmed = round % 2 == 0 || bench.Send(Message.Disarm) is null;
            int ticket = bench.Ticket;
            byte[] unsent = Workbench.Encode(Message.Arm, round, ticket, Workbench.Cart.Gains.Crc);

            for (int frame = 0; frame < 400; frame++)
            {
                bench.Machine.Arrive(Noise(random, history, unsent, ticket));
                for (int polls = 0; bench.Machine.Unread != 0; polls++)
                {
                    bench.Machine.Now += 100;
                    bench.Deliver([]);
                    mayBeArmed &= supervisor.IsArmed;
                    if (polls > 1000 || supervisor.LastFault == Reasons.Exception
                        || (supervisor.IsArmed && !mayBeArmed))
                    {
                        Assert.Fail($"Frame {frame} of round {round}: {supervisor.State}, {supervisor.LastFault}.");
                    }
                }
            }
        }

        Assert.Equal(500, armings);
        Recover(bench);
        Assert.True(bench.Status(StatusField.DamagedFrames) > 20_000);
        Assert.Equal(Workbench.Cart.Gains.Crc, bench.Status(StatusField.GainsCrc));
    }

    private static void Recover(Workbench bench)
    {
        bench.SendsHeartbeats = false;
        bench.Run(10);
        bench.Send(Message.Disarm);
        bench.Send(Message.ClearFault, bench.Ticket);
        bench.Run(40);
        bench.Records.Clear();
    }

    /// <param name="unsent">A frame that would arm the board if it ever got through whole.</param>
    private static byte[] Noise(Random random, List<byte[]> history, byte[] unsent, int ticket)
    {
        byte[] bytes = [.. unsent];
        switch (random.Next(6))
        {
            case 0:
                bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
                return bytes;
            case 1:
                // At least the whole CRC goes: what follows a shorter cut can complete it by chance, and rightly arm.
                return bytes[..random.Next(1, bytes.Length - 3)];
            case 2:
                return history[random.Next(history.Count)];
            case 3:
                bytes = new byte[random.Next(1, 40)];
                random.NextBytes(bytes);
                return bytes;
            default:
                int crc = Workbench.Cart.Gains.Crc;
                int[] values = [0, 1, 2, -1, 95, 96, 16384, 16385, int.MaxValue, int.MinValue, random.Next(), crc];
                var message = (Message)(random.Next(20) == 0 ? random.Next(256) : random.Next(1, 21));
                int[] payload = random.GetItems(values, random.Next(50) == 0 ? random.Next(97) : random.Next(5));
                if (payload.Length > 0 && random.Next(2) == 0 && message is not (Message.Arm or Message.Restart))
                {
                    payload[0] = ticket;
                }

                // Stops void the ticket, and would leave little else to happen.
                bool isStop = message is Message.Disarm or Message.EmergencyStop or Message.ZeroEncoders;
                return Workbench.Encode(
                    isStop && random.Next(200) != 0 ? Message.KeepAlive : message, random.Next(), payload);
        }
    }
}
