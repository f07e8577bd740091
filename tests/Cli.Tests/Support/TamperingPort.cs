using RiskLqr.BoardLink;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Cli.Tests;

/// <summary>A frame on its way. Its bytes have a right CRC for whatever the payload now holds.</summary>
internal sealed record Passing(Message Message, int Sequence, int[] Payload)
{
    public byte[] Bytes()
    {
        int[] words = [0, 0, .. Payload, 0];
        byte[] bytes = new byte[4 * words.Length];
        Frame.Encode(Message, Sequence, words, Payload.Length, bytes, 0);
        return bytes;
    }
}

/// <summary>Stands between a virtual board and its line, and lets a test lose or change the frames of both.</summary>
internal sealed class TamperingPort(IBoardPort line) : IBoardPort
{
    private readonly FrameReader _fromHost = new();
    private readonly FrameReader _fromBoard = new();
    private readonly List<byte> _toBoard = [];
    private readonly List<byte> _toHost = [];

    /// <summary>Gives the bytes that arrive in a frame's place. It runs on the board's thread.</summary>
    public Func<Passing, byte[]> Tamper { get; set; } = frame => frame.Bytes();

    public int Read(byte[] buffer, int offset, int count)
    {
        int room = _fromHost.MakeRoom();
        _fromHost.End += line.Read(_fromHost.Buffer, _fromHost.End, room);
        Pass(_fromHost, _toBoard);
        count = Math.Min(count, _toBoard.Count);
        _toBoard.CopyTo(0, buffer, offset, count);
        _toBoard.RemoveRange(0, count);
        return count;
    }

    public int Write(byte[] buffer, int offset, int count)
    {
        Flush();
        count = _toHost.Count > 0 ? 0 : Math.Min(count, _fromBoard.MakeRoom());
        Array.Copy(buffer, offset, _fromBoard.Buffer, _fromBoard.End, count);
        _fromBoard.End += count;
        Pass(_fromBoard, _toHost);
        Flush();
        return count;
    }

    void IBoardPort.Wait(int milliseconds, bool forRoom)
    {
        Flush();
        line.Wait(_toBoard.Count > 0 ? 0 : milliseconds, forRoom || _toHost.Count > 0);
    }

    private void Flush() => _toHost.RemoveRange(0, line.Write([.. _toHost], 0, _toHost.Count));

    private void Pass(FrameReader reader, List<byte> onward)
    {
        while (reader.TryRead(stalled: false))
        {
            int[] payload = reader.Words[Frame.Payload..(Frame.Payload + reader.PayloadWords)];
            onward.AddRange(Tamper(new Passing(reader.Message, reader.Sequence, payload)));
        }
    }
}
