using System;

namespace RiskLqr.Firmware;

/// <summary>
/// Finds the known messages in a stream of MAVLink 2. Any other frame is passed over by its length, without a look at
/// its payload. Whatever the bytes are, one <see cref="Receive"/> leads to one pass over at most
/// <see cref="BufferBytes"/>, and to at most <see cref="MaxDamagedPerReceive"/> checksums that fail.
/// </summary>
/// <param name="patience">How many times <see cref="Receive"/> may leave a frame without its end.</param>
internal sealed class MavlinkReader(ILinkPort port, int patience)
{
    public const int BufferBytes = 4096;
    public const int MaxDamagedPerReceive = 16;

    private const int MaxReadsPerReceive = 4;
    private const int Signed = 1;

    /// <summary>The last message found, with the zeros that its sender left off put back.</summary>
    public readonly byte[] Payload = new byte[Mavlink.MaxPayloadBytes];
    public int Message;
    public int SystemId;
    public int ComponentId;

    private readonly byte[] _buffer = new byte[BufferBytes];
    private int _start;
    private int _end;
    private int _waits;
    private int _damaged;

    /// <summary>Takes what has arrived. Call <see cref="TryRead"/> until it fails before calling this again.</summary>
    public void Receive()
    {
        _end -= _start;
        _waits = _end == 0 ? 0 : _start == 0 ? _waits + 1 : 1;
        if (_end != 0 && _start != 0)
        {
            Array.Copy(_buffer, _start, _buffer, 0, _end);
        }

        _start = _damaged = 0;
        for (int reads = 0; reads < MaxReadsPerReceive; reads++)
        {
            _end += port.Read(_buffer, _end, BufferBytes - _end);
            if (_end != BufferBytes)
            {
                return;
            }

            // So much is a backlog, whose positions must not pass for new ones.
            _end = _waits = 0;
        }
    }

    /// <summary>Forgets all that has arrived so far.</summary>
    public void Discard()
    {
        Receive();
        _start = _end;
    }

    public bool TryRead()
    {
        byte[] buffer = _buffer;
        int at = _start;
        int end = _end;
        while (at < end)
        {
            if (buffer[at] != Mavlink.Start)
            {
                at++;
                continue;
            }

            if (end - at < Mavlink.HeaderBytes)
            {
                break;
            }

            int flags = buffer[at + 2];
            int next = at + buffer[at + 1] + (flags * Mavlink.SignatureBytes) + Mavlink.HeaderBytes + Mavlink.CrcBytes;
            int message = buffer[at + 7];
            if (flags > Signed)
            {
                at++;
            }
            else if (next > end)
            {
                // A frame that was cut would hold up those behind it until they had filled its length.
                if (at != 0 || _waits <= patience)
                {
                    break;
                }

                at++;
            }
            else if ((message != Mavlink.LocalPosition && message != Mavlink.Heartbeat
                    && message != Mavlink.PositionTarget && message != Mavlink.CommandLong)
                || (buffer[at + 8] | buffer[at + 9]) != 0)
            {
                // Its checksum cannot be known here, so its length is believed only if it leads to another frame.
                at = next == end || buffer[next] == Mavlink.Start ? next : at + 1;
            }
            else if (TryAccept(at, message))
            {
                _start = next;
                return true;
            }
            else
            {
                at = ++_damaged < MaxDamagedPerReceive ? at + 1 : end;
            }
        }

        _start = at;
        return false;
    }

    private bool TryAccept(int at, int message)
    {
        byte[] buffer = _buffer;
        int length = buffer[at + 1];
        int crcAt = at + Mavlink.HeaderBytes + length;
        if (Mavlink.Crc(buffer, at, Mavlink.CrcExtra(message)) != (buffer[crcAt] | (buffer[crcAt + 1] << 8)))
        {
            return false;
        }

        Message = message;
        SystemId = buffer[at + 5];
        ComponentId = buffer[at + 6];
        Array.Clear(Payload, 0, Mavlink.MaxPayloadBytes);
        Array.Copy(
            buffer, at + Mavlink.HeaderBytes, Payload, 0, length < Payload.Length ? length : Payload.Length);
        return true;
    }
}
