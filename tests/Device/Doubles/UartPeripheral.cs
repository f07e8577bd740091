using System;
using nanoFramework.Hardware.Esp32;

namespace RiskLqr.Device.Doubles;

/// <summary>One UART, and the native driver's buffer for it.</summary>
internal sealed class UartPeripheral(SimulatedChip chip, DeviceFunction transmit, DeviceFunction receive)
{
    private const int FifoBytes = 128;
    private const int UnreadBytes = 4096;

    private double _fifoEmptyAt;

    public bool IsOpen { get; set; }

    public bool IsBroken { get; set; }

    public int BaudRate { get; private set; }

    public int BufferSize { get; set; } = 256;

    public int EventThreshold { get; set; } = 1;

    /// <summary>Each allocates on the chip, even if nothing listens.</summary>
    public int EventsPosted { get; private set; }

    public ByteQueue Received { get; private set; } = new(0);

    /// <summary>What the other end has yet to read. It loses what does not fit.</summary>
    public ByteQueue Sent { get; } = new(UnreadBytes);

    /// <summary>The port has no pins until it is given some.</summary>
    public void Open(int baudRate)
    {
        if (IsBroken || chip.PinOf(transmit) < 0 || chip.PinOf(receive) < 0)
        {
            throw new ArgumentException("CLR_E_PIN_UNAVAILABLE");
        }

        Received = new ByteQueue(BufferSize);
        BaudRate = baudRate;
        IsOpen = true;
    }

    /// <summary>Bytes from the other end. Those that do not fit are dropped in silence.</summary>
    public void Arrive(byte[] bytes)
    {
        Received.Add(bytes, 0, IsOpen ? bytes.Length : 0);
        EventsPosted += Received.Count >= EventThreshold ? 1 : 0;
    }

    /// <summary>
    /// Waits for all the bytes. Here nothing more comes, and a second stands for the endless timeout.
    /// </summary>
    public int Receive(byte[] buffer, int offset, int count)
    {
        if (Received.Count < count)
        {
            chip.Wait(1_000_000);
            throw new TimeoutException();
        }

        return Received.Take(buffer, offset, count);
    }

    /// <summary>Waits for whatever does not fit the FIFO.</summary>
    public void Transmit(byte[] buffer, int offset, int count)
    {
        double microsPerByte = 1e7 / BaudRate;
        _fifoEmptyAt = (_fifoEmptyAt > chip.Micros ? _fifoEmptyAt : chip.Micros) + (count * microsPerByte);
        Sent.Add(buffer, offset, count);

        double tooMuch = _fifoEmptyAt - chip.Micros - (FifoBytes * microsPerByte);
        if (tooMuch > 1e-3)
        {
            chip.Wait((long)tooMuch);
        }
    }
}

/// <summary>Bytes in order of arrival, in a buffer that never grows.</summary>
internal sealed class ByteQueue(int capacity)
{
    private readonly byte[] _bytes = new byte[capacity];

    public int Count { get; private set; }

    public void Add(byte[] buffer, int offset, int count)
    {
        int fitting = count < _bytes.Length - Count ? count : _bytes.Length - Count;
        Copy(buffer, offset, _bytes, Count, fitting);
        Count += fitting;
    }

    /// <summary>Takes up to <paramref name="count"/> bytes, and returns how many.</summary>
    public int Take(byte[] buffer, int offset, int count)
    {
        int taken = count < Count ? count : Count;
        Count -= taken;
        Copy(_bytes, 0, buffer, offset, taken);
        Copy(_bytes, taken, _bytes, 0, Count);
        return taken;
    }

    private static void Copy(byte[] from, int start, byte[] to, int at, int count)
    {
        if (count > 0)
        {
            Array.Copy(from, start, to, at, count);
        }
    }
}
