using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>Passes all bytes on unchanged, and notes what the board's loop must know about them.</summary>
internal sealed class WatchedPort(ILinkPort port, IClock clock) : ILinkPort
{
    private readonly FrameReader _reader = new();

    /// <summary>Whether the board has bytes that the line did not take.</summary>
    public bool IsBackedUp { get; private set; }

    /// <summary>When the host last asked the board to arm or to stay armed.</summary>
    public long LastKeepAliveMicros { get; private set; }

    /// <summary>A host that only watches sends no keep-alives, but asks for the status.</summary>
    public long LastFrameMicros { get; private set; }

    /// <summary>Whether a host has asked for telemetry, and has not yet ended its run.</summary>
    public bool IsFollowed { get; private set; }

    public int Read(byte[] buffer, int offset, int count)
    {
        count = port.Read(buffer, offset, Math.Min(count, _reader.MakeRoom()));
        Array.Copy(buffer, offset, _reader.Buffer, _reader.End, count);
        _reader.End += count;
        while (_reader.TryRead(stalled: count == 0))
        {
            LastFrameMicros = clock.Micros();
            if (_reader.Message is Message.KeepAlive or Message.Arm)
            {
                LastKeepAliveMicros = clock.Micros();
            }
            else if (_reader.Message is Message.Subscribe)
            {
                IsFollowed = _reader.Words[Frame.Payload] != 0;
            }
        }

        return count;
    }

    public int Write(byte[] buffer, int offset, int count)
    {
        int written = port.Write(buffer, offset, count);
        IsBackedUp = written < count;
        return written;
    }
}
