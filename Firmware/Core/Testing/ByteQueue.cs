using System;

namespace RiskLqr.Firmware;

/// <summary>One direction of a serial line in memory: what is written can be read, as far as there was room.</summary>
internal sealed class ByteQueue(int capacity) : ILinkPort
{
    private readonly byte[] _bytes = new byte[capacity];
    private int _count;

    public int Read(byte[] buffer, int offset, int count)
    {
        count = count < _count ? count : _count;
        if (count != 0)
        {
            Array.Copy(_bytes, 0, buffer, offset, count);
            _count -= count;
            if (_count != 0)
            {
                Array.Copy(_bytes, count, _bytes, 0, _count);
            }
        }

        return count;
    }

    public int Write(byte[] buffer, int offset, int count)
    {
        count = count < _bytes.Length - _count ? count : _bytes.Length - _count;
        if (count != 0)
        {
            Array.Copy(buffer, offset, _bytes, _count, count);
            _count += count;
        }

        return count;
    }
}
