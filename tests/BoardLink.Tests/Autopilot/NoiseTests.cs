using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink.Tests;

public class NoiseTests
{
    /// <summary>Frames with good checksums and any content, among noise that is rich in frame starts.</summary>
    [Fact]
    public void No_bytes_make_a_tick_throw_allocate_or_command_beyond_the_limits()
    {
        var random = new Random(14);
        var line = new Line();
        var pins = new SimulatedPins(Hover.Gains.Wiring) { AutopilotPort = line };
        var controller = new Controller(Hover.Gains, new Supervisor(), pins);
        var autopilot = new MavlinkWriter(line.ToBoard, 1);
        var reader = new MavlinkReader(line.FromBoard, 1);
        int armedTicks = 0;
        long allocated = 0;
        for (int tick = 0; tick < 20000; tick++)
        {
            autopilot.Heartbeat(2, 12, 128, (tick % 200 < 80 ? 3 : 6) << 16);
            autopilot.LocalPosition(50 * tick, [random.Next(200), random.Next(200), 0, random.Next(-999, 999), 0, 0]);
            autopilot.Flush();
            byte[] noise = random.Next(100) == 0 ? AnyFrame(random) : Noise(random);
            line.ToBoard.Write(noise, 0, noise.Length);

            long before = GC.GetAllocatedBytesForCurrentThread();
            controller.Tick(Reasons.None);
            allocated += tick < 1000 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;

            armedTicks += controller.Supervisor.IsArmed ? 1 : 0;
            for (reader.Receive(); reader.TryRead();)
            {
                float limit = controller.Supervisor.IsArmed ? 3 : 0;
                Assert.True(reader.Message != 84 || Math.Abs(BitConverter.ToSingle(reader.Payload, 28)) <= limit);
            }
        }

        Assert.Equal(0, allocated);
        Assert.InRange(armedTicks, 4000, 12000);
    }

    [Fact]
    public void A_flood_of_false_headers_costs_a_bounded_number_of_checksums()
    {
        // Each header claims a long position. The good frame behind them is reached only if all are checked.
        int Found(int headers)
        {
            var line = new ByteQueue(MavlinkReader.BufferBytes);
            byte[] header = [0xFD, 30, 0, 0, 0, 1, 1, 32, 0, 0];
            byte[] flood = [.. Enumerable.Repeat(header, headers).SelectMany(bytes => bytes), .. new byte[40]];
            line.Write(flood, 0, flood.Length);
            var writer = new MavlinkWriter(line, 1);
            writer.Heartbeat(2, 12, 0, 0);
            writer.Flush();
            var reader = new MavlinkReader(line, 1);
            reader.Receive();
            return reader.TryRead() ? 1 : 0;
        }

        Assert.Equal(
            (1, 0), (Found(MavlinkReader.MaxDamagedPerReceive - 1), Found(MavlinkReader.MaxDamagedPerReceive)));
    }

    private static byte[] Noise(Random random)
    {
        byte[] likely = [0xFD, 0xFD, 0, 0, 0, 1, 32, 84, 255];
        int length = random.Next(500) == 0 ? 9000 : random.Next(200);
        return [.. Enumerable.Range(0, length)
            .Select(_ => random.Next(3) == 0 ? (byte)random.Next() : likely[random.Next(likely.Length)])];
    }

    private static byte[] AnyFrame(Random random)
    {
        int message = random.Next(2) * 32, length = random.Next(256);
        byte[] frame = new byte[length + 12];
        random.NextBytes(frame);
        new byte[] { 0xFD, (byte)length, 0, 0, 0, 1, 1, (byte)message, 0, 0 }.CopyTo(frame, 0);
        int crc = Mavlink.Crc(frame, 0, Mavlink.CrcExtra(message));
        (frame[^2], frame[^1]) = ((byte)crc, (byte)(crc >> 8));
        return frame;
    }

    private sealed class Line : ILinkPort
    {
        public ByteQueue ToBoard { get; } = new(16384);

        public ByteQueue FromBoard { get; } = new(512);

        public int Read(byte[] buffer, int offset, int count) => ToBoard.Read(buffer, offset, count);

        public int Write(byte[] buffer, int offset, int count) => FromBoard.Write(buffer, offset, count);
    }
}
