using System;
using nanoFramework.TestFramework;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device;

[TestClass]
internal static class FramingTests
{
    [TestMethod]
    public static void Records_are_framed_like_any_other_message_whichever_of_their_words_change()
    {
        const int Offset = 5;
        var framer = new RecordFramer();
        var random = new SeededNumbers(5);
        int[] words = new int[Frame.MaxWords];
        int end = 12;
        for (int tick = -300; tick < 300; tick++)
        {
            int choice = (random.Next() >> 8) & 15;
            end = choice == 15 ? 23 - end : end;
            words[choice] = random.Next();
            words[RecordFramer.TickAt] = tick;
            byte[] expected = FakeHost.Encode(
                Message.Telemetry, tick, SampleGains.Slice(words, Frame.Payload, end - Frame.Payload));
            byte[] bytes = new byte[Offset + expected.Length];

            framer.Encode(words, end, bytes, Offset);

            for (int i = 0; i < expected.Length; i++)
            {
                Assert.AreEqual(expected[i], bytes[Offset + i]);
            }
        }
    }

    [TestMethod]
    public static void The_crc_is_that_of_zlib()
    {
        // "12345678", whose CRC-32 is 0x9AE0DAAF.
        Assert.AreEqual(-0x651F2551, Crc32.Of(new[] { 0x34333231, 0x38373635 }, 2));
    }

    [TestMethod]
    public static void Words_travel_little_endian_and_come_back_signed()
    {
        byte[] bytes = Words.ToBytes(new[] { -0x0FFFFFFF });
        long widened = Words.FromBytes(bytes)[0];

        Assert.AreEqual(0x01, (int)bytes[0]);
        Assert.AreEqual(0xF0, (int)bytes[3]);
        Assert.AreEqual(-0x0FFFFFFFL, widened);
    }

    [TestMethod]
    public static void A_frame_that_arrives_byte_by_byte_is_found_with_its_last_byte()
    {
        byte[] frame = FakeHost.Encode(Message.Telemetry, 0xFFFE, int.MinValue, -1);
        var reader = new FrameReader();
        for (int i = 0; i < frame.Length; i++)
        {
            Feed(reader, new[] { frame[i] });
            Assert.AreEqual(i == frame.Length - 1, reader.TryRead(false));
        }

        Assert.AreEqual((int)Message.Telemetry, (int)reader.Message);
        Assert.AreEqual(0xFFFE, reader.Sequence);
        Assert.AreEqual(2, reader.PayloadWords);
        Assert.AreEqual(int.MinValue, reader.Words[Frame.Payload]);
    }

    [TestMethod]
    public static void Any_flipped_bit_costs_its_frame_and_not_the_next()
    {
        var reader = new FrameReader();
        for (int bit = 0; bit < Frame.ByteCount(2) * 8; bit++)
        {
            byte[] damaged = FakeHost.Encode(Message.Arm, 1, 2, 3);
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Feed(reader, damaged);
            Feed(reader, FakeHost.Encode(Message.Disarm, 2));

            Assert.IsTrue(reader.TryRead(false) && reader.Message == Message.Disarm, "bit " + bit);
        }
    }

    [TestMethod]
    public static void A_cut_frame_is_given_up_once_the_line_stalls()
    {
        var reader = new FrameReader();
        Feed(reader, FakeHost.Encode(Message.UploadWords, 1, new int[50]));
        reader.End -= 100;
        Feed(reader, FakeHost.Encode(Message.Disarm, 2));

        Assert.IsFalse(reader.TryRead(false));
        Assert.IsTrue(reader.TryRead(true) && reader.Message == Message.Disarm);
        Assert.AreEqual(1, reader.Damaged);
    }

    [TestMethod]
    public static void Frames_of_every_length_survive_garbage_between_them()
    {
        var random = new SeededNumbers(2);
        var reader = new FrameReader();
        for (int length = 0; length <= Frame.MaxPayloadWords; length++)
        {
            int[] payload = new int[length];
            for (int i = 0; i < length; i++)
            {
                payload[i] = random.Next();
            }

            // With an odd number of bytes, the buffer must move what it holds onto itself.
            Feed(reader, Words.ToBytes(new[] { random.Next(), random.Next(), random.Next() }));
            reader.End -= length % 4;
            Assert.IsFalse(reader.TryRead(false));
            Feed(reader, FakeHost.Encode(Message.Measure, length, payload));

            Assert.IsTrue(reader.TryRead(false) && reader.PayloadWords == length, length + " words");
            for (int i = 0; i < length; i++)
            {
                Assert.AreEqual(payload[i], reader.Words[Frame.Payload + i]);
            }
        }
    }

    private static void Feed(FrameReader reader, byte[] bytes)
    {
        reader.MakeRoom();
        Array.Copy(bytes, 0, reader.Buffer, reader.End, bytes.Length);
        reader.End += bytes.Length;
    }
}
