using System;
using nanoFramework.TestFramework;
using RiskLqr.Firmware;
using RiskLqr.Shared;
using static RiskLqr.Device.MavlinkFrames;

namespace RiskLqr.Device;

[TestClass]
internal static class MavlinkTests
{
    [TestMethod]
    public static void The_board_writes_the_bytes_that_another_encoder_writes()
    {
        var line = new ByteQueue(512);
        var writer = new MavlinkWriter(line, Mavlink.OnboardComputerComponent) { SystemId = 7 };

        writer.Heartbeat(18, 8, 0, 0);
        writer.RequestInterval(Mavlink.LocalPosition, 25000);
        writer.PositionTarget(123450, AutopilotLink.HeightAndAccelerations, -12345, 600, -2999);
        writer.Flush();
        writer.PositionTarget(123500, AutopilotLink.Accelerations, 0, 0, 0);
        writer.PositionTarget(123550, AutopilotLink.Accelerations, 0, -1, 3000, -375);
        writer.Flush();

        byte[] expected = Bytes(OwnHeartbeat + Request + Target + Level + Climb), written = new byte[512];
        Assert.AreEqual(expected.Length, line.Read(written, 0, written.Length));
        for (int i = 0; i < expected.Length; i++)
        {
            Assert.AreEqual((int)expected[i], (int)written[i], "byte " + i);
        }
    }

    [TestMethod]
    public static void A_position_is_read_in_millimetres_signed_or_not_among_other_messages()
    {
        int[] expected = { 1234567, -4321001, -12345, 1, -2500, 250 };
        foreach (string position in new[] { Position, SignedPosition })
        {
            AutopilotLink link = Hear(Px4Position + Attitude + GimbalControl + position + HighresImu + ShortPosition);

            Assert.IsTrue(link.HasPosition);
            for (int i = 0; i < expected.Length; i++)
            {
                Assert.AreEqual(expected[i], link.Motion[i]);
            }
        }
    }

    [TestMethod]
    public static void Zeros_that_the_sender_left_off_are_put_back()
    {
        var line = new ByteQueue(256);
        var reader = new MavlinkReader(line, 1);
        Put(line, Bytes(Position + ShortPosition));

        reader.Receive();

        Assert.IsTrue(reader.TryRead() && reader.TryRead());
        Assert.AreEqual(191, reader.ComponentId);
        Assert.AreEqual(-2000, Mavlink.ToThousandths(BitConverter.ToInt32(reader.Payload, 8)));
        Assert.AreEqual(0, BitConverter.ToInt32(reader.Payload, 12) | BitConverter.ToInt32(reader.Payload, 24));
    }

    [TestMethod]
    public static void Only_an_armed_multicopter_in_offboard_or_guided_mode_is_engaged()
    {
        Assert.IsTrue(Hear(Px4Offboard).IsEngaged);
        Assert.IsTrue(Hear(CopterGuided + GroundStation).IsEngaged);
        Assert.IsFalse(Hear(Px4Position).IsEngaged);
        Assert.IsFalse(Hear(CopterLoiter).IsEngaged);
        Assert.IsFalse(Hear(PlaneAcro).IsEngaged);
        Assert.IsFalse(Hear(GroundStation).HasHeartbeat);
    }

    [TestMethod]
    public static void Only_PX4_has_a_failsafe_that_hides_the_pilots_mode()
    {
        Assert.IsTrue(Hear(Px4Failsafe).IsInFailsafe);
        Assert.IsFalse(Hear(Px4Failsafe + Px4Position).IsInFailsafe);
        Assert.IsFalse(Hear(CopterFailsafe).IsInFailsafe);
    }

    [TestMethod]
    public static void Frames_of_MAVLink_1_are_passed_over()
    {
        Assert.IsFalse(Hear(OldHeartbeat).HasHeartbeat);
        Assert.IsTrue(Hear(Attitude + OldHeartbeat + Px4Position + OldHeartbeat + Position).HasPosition);
    }

    [TestMethod]
    public static void A_position_that_is_not_a_number_or_has_no_autopilot_is_not_taken()
    {
        Assert.IsFalse(Hear(Px4Position + PositionWithNaN).HasPosition);
        Assert.IsFalse(Hear(Position).HasPosition);
    }

    [TestMethod]
    public static void No_single_wrong_bit_lets_a_frame_through_or_costs_the_next()
    {
        var line = new ByteQueue(256);
        var reader = new MavlinkReader(line, 0);
        byte[] frame = Bytes(Position), next = Bytes(Attitude + Px4Offboard);
        for (int bit = 0; bit < 8 * frame.Length; bit++)
        {
            frame[bit >> 3] ^= (byte)(1 << (bit & 7));
            Put(line, frame);
            Put(line, next);
            frame[bit >> 3] ^= (byte)(1 << (bit & 7));

            Assert.AreEqual(0, Count(reader, Mavlink.LocalPosition, 3, out int all), "bit " + bit);
            Assert.AreEqual(1, all, "bit " + bit);
        }
    }

    [TestMethod]
    public static void A_stream_gives_the_same_frames_wherever_it_is_split()
    {
        byte[] stream = Bytes(Attitude + SignedPosition + HighresImu + Position);
        var line = new ByteQueue(256);
        var reader = new MavlinkReader(line, 1);
        for (int split = 1; split < stream.Length; split++)
        {
            line.Write(stream, 0, split);
            int found = Count(reader, Mavlink.LocalPosition, 1, out _);
            line.Write(stream, split, stream.Length - split);

            Assert.AreEqual(2, found + Count(reader, Mavlink.LocalPosition, 1, out _), "split at " + split);
        }
    }

    [TestMethod]
    public static void A_backlog_does_not_pass_for_news()
    {
        var line = new ByteQueue(MavlinkReader.BufferBytes);
        byte[] frame = Bytes(Position);
        for (int sent = 0; sent < MavlinkReader.BufferBytes; sent += frame.Length)
        {
            Put(line, frame);
        }

        Assert.AreEqual(0, Count(new MavlinkReader(line, 1), Mavlink.LocalPosition, 1, out _));
    }

    [TestMethod]
    public static void Thousandths_become_the_nearest_float_and_come_back()
    {
        var random = new SeededNumbers(3);
        for (int i = 0; i < 2000; i++)
        {
            int thousandths = random.Next() >> (9 + (i % 22));
            int bits = Mavlink.FromThousandths(thousandths);

            Assert.AreEqual(BitConverter.ToInt32(BitConverter.GetBytes((float)(thousandths / 1000.0)), 0), bits);
            Assert.AreEqual(thousandths, Mavlink.ToThousandths(bits));
        }

        Assert.AreEqual(Mavlink.NotANumber, Mavlink.ToThousandths(0x7F800000));
        Assert.AreEqual(Mavlink.NotANumber, Mavlink.ToThousandths(0x49000000));
        Assert.AreEqual(524287969, Mavlink.ToThousandths(0x48FFFFFF));
        Assert.AreEqual(0, Mavlink.ToThousandths(int.MinValue + 1));
    }

    [TestMethod]
    public static void After_any_noise_the_next_good_frame_is_found()
    {
        var random = new SeededNumbers(4);
        var line = new ByteQueue(1024);
        var reader = new MavlinkReader(line, 1);
        byte[] pieces = Bytes(HighresImu + SignedPosition + Attitude + Px4Offboard + Request), good = Bytes(Target);
        for (int round = 0; round < 300; round++)
        {
            // Pieces of real frames with a few bytes changed get much further into a parser than pure noise does.
            for (int piece = 0; piece < 4; piece++)
            {
                byte[] noise = new byte[1 + (random.Next() & 63)];
                Array.Copy(pieces, random.Next() & 127, noise, 0, noise.Length);
                noise[(random.Next() & 0xFFFF) % noise.Length] = (byte)random.Next();
                noise[0] = (random.Next() & 1) == 0 ? (byte)Mavlink.Start : noise[0];
                Put(line, noise);
            }

            Assert.AreEqual(0, Count(reader, Mavlink.PositionTarget, 1, out _));
            Put(line, good);
            int found = Count(reader, Mavlink.PositionTarget, 12, out _);
            Put(line, good);

            // A false length that happens to end on a frame's edge can cost the first, but never the second.
            Assert.IsTrue(found <= 1);
            Assert.AreEqual(1, Count(reader, Mavlink.PositionTarget, 1, out _), "round " + round);
        }
    }

    private static void Put(ByteQueue line, byte[] bytes) => line.Write(bytes, 0, bytes.Length);

    private static int Count(MavlinkReader reader, int message, int ticks, out int all)
    {
        int count = all = 0;
        for (int tick = 0; tick < ticks; tick++)
        {
            for (reader.Receive(); reader.TryRead(); all++)
            {
                count += reader.Message == message ? 1 : 0;
            }
        }

        return count;
    }

    private static AutopilotLink Hear(string frames)
    {
        var line = new ByteQueue(512);
        Put(line, Bytes(Px4Offboard + Position)); // From before the board started, so it must not count.
        var link = new AutopilotLink(new AutopilotBinding { BaudRate = 115200, MaxJump = 500 }, 50000, line);
        Put(line, Bytes(frames));
        link.Listen();
        return link;
    }
}
