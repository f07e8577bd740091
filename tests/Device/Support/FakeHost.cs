using System;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device;

/// <summary>Boots a whole board on fake hardware, and plays the PC at the other end of its link.</summary>
internal sealed class FakeHost(FakeHardware hardware)
{
    public const int WordsPerChunk = Frame.MaxPayloadWords - 1;

    public readonly FakeHardware Hardware = hardware;
    public readonly Board Board = new(hardware, hardware, hardware, hardware);

    private int _sequence;

    public static byte[] Encode(Message message, int sequence, params int[] payload)
    {
        int[] words = new int[Frame.MaxWords];
        byte[] bytes = new byte[Frame.ByteCount(payload.Length)];
        Array.Copy(payload, 0, words, Frame.Payload, payload.Length);
        Frame.Encode(message, sequence, words, payload.Length, bytes, 0);
        return bytes;
    }

    /// <summary>The payload that uploads a file's words from <paramref name="offset"/> on.</summary>
    public static int[] Chunk(int[] file, int offset)
    {
        int[] payload = new int[1 + (file.Length - offset < WordsPerChunk ? file.Length - offset : WordsPerChunk)];
        payload[0] = offset;
        Array.Copy(file, offset, payload, 1, payload.Length - 1);
        return payload;
    }

    /// <summary>Returns the reply's payload.</summary>
    public int[] Ask(Message message, params int[] payload)
    {
        Hardware.Arrive(Encode(message, ++_sequence, payload));
        Board.Poll();
        FrameReader reply = Hardware.Sent;
        while (reply.TryRead(false))
        {
            if (reply.Sequence == _sequence && reply.Message != Message.Telemetry)
            {
                return SampleGains.Slice(reply.Words, Frame.Payload, reply.PayloadWords);
            }
        }

        throw new InvalidOperationException("No reply to message " + (int)message);
    }

    public Outcome Request(Message message, params int[] payload) => (Outcome)Ask(message, payload)[0];

    public int Status(StatusField field) => Ask(Message.GetStatus)[(int)field];

    public Outcome Upload(int[] file) => Request(Message.StoreGains, Send(file));

    public Outcome BeginLockstep(int[] file) => Request(Message.BeginTest, Send(file), (int)TestMode.Lockstep);

    public Outcome Arm() => Request(Message.Arm, Status(StatusField.Ticket), Status(StatusField.GainsCrc));

    public void RunTicks(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Hardware.Now = Board.Session.Pacer.Deadline;
            Board.Poll();
        }
    }

    /// <summary>Returns the file's CRC, by which the next request names it.</summary>
    private int Send(int[] file)
    {
        Ask(Message.BeginUpload, file.Length);
        for (int offset = 0; offset < file.Length; offset += WordsPerChunk)
        {
            Ask(Message.UploadWords, Chunk(file, offset));
        }

        return file[file.Length - 1];
    }
}
