using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>Frames to and from the PC, without ever waiting for the port.</summary>
internal sealed class HostLink(ILinkPort port)
{
    /// <summary>Searching so many bytes of noise costs less than answering one request.</summary>
    private const int NoiseBytesPerPoll = 32;

    public readonly FrameReader Reader = new(NoiseBytesPerPoll);

    /// <summary>The next frame to send. Its payload starts at <see cref="Frame.Payload"/>.</summary>
    public readonly int[] Outgoing = new int[Frame.MaxWords];

    public long LastFrameMicros;

    private readonly byte[] _queue = new byte[Frame.MaxBytes * 3];
    private readonly RecordFramer _framer = new();
    private int _queueStart;
    private int _queueEnd;
    private long _lastByteMicros;

    /// <summary>Whether a record may join the queue and still leave room for any reply.</summary>
    public bool HasRoomForRecord => _queueEnd - _queueStart <= Frame.MaxBytes;

    /// <summary>Looks at the port, and returns whether there are bytes to search or to send.</summary>
    public bool HasWork(long now)
    {
        // Nearly every poll finds the line quiet, and the time that this takes is the loop's jitter.
        if ((Reader.End | _queueEnd) != 0)
        {
            return true;
        }

        Reader.End = port.Read(Reader.Buffer, 0, FrameReader.BufferBytes);
        if (Reader.End == 0)
        {
            return false;
        }

        _lastByteMicros = now;
        return true;
    }

    /// <summary>Returns whether the next frame now stands in <see cref="Reader"/>.</summary>
    public bool TryReceive(long now)
    {
        FrameReader reader = Reader;
        bool isBehind = reader.IsBehind;
        if (!isBehind)
        {
            int room = reader.End == 0 ? reader.Buffer.Length : reader.MakeRoom();
            int count = port.Read(reader.Buffer, reader.End, room);
            if (count != 0)
            {
                reader.End += count;
                _lastByteMicros = now;
            }
        }

        // A port that was not asked may hold the end of a frame, so it cannot count as stalled.
        if (reader.End == 0 || !reader.TryRead(!isBehind && now - _lastByteMicros > Frame.StallMicros))
        {
            return false;
        }

        LastFrameMicros = now;
        return true;
    }

    /// <summary>
    /// Queues <see cref="Outgoing"/> up to <paramref name="end"/>. If it does not fit, the host asks again.
    /// </summary>
    public void Send(Message message, int sequence, int end)
    {
        if (_queueEnd <= Frame.MaxBytes || MakeRoom(end))
        {
            Frame.Encode(message, sequence, Outgoing, end - Frame.Payload, _queue, _queueEnd);
            _queueEnd += 4 * (end + 1);
        }
    }

    /// <summary>The same for the payload of a <see cref="Message.Telemetry"/>.</summary>
    public void SendRecord(int end)
    {
        if (_queueEnd <= Frame.MaxBytes || MakeRoom(end))
        {
            _framer.Encode(Outgoing, end, _queue, _queueEnd);
            _queueEnd += 4 * (end + 1);
        }
    }

    public void Flush()
    {
        if (_queueEnd != 0)
        {
            _queueStart += port.Write(_queue, _queueStart, _queueEnd - _queueStart);
            if (_queueStart == _queueEnd)
            {
                _queueStart = 0;
                _queueEnd = 0;
            }
        }
    }

    /// <summary>Returns whether a frame fits whose CRC is the word at <paramref name="end"/>.</summary>
    private bool MakeRoom(int end)
    {
        _queueEnd -= _queueStart;
        Array.Copy(_queue, _queueStart, _queue, 0, _queueEnd);
        _queueStart = 0;
        return _queueEnd + (4 * (end + 1)) <= _queue.Length;
    }
}
