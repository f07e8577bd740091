using nanoFramework.Hardware.Esp32;
using RiskLqr.Esp32.Tests.Doubles;

namespace System.IO.Ports;

internal sealed class SerialPort(string portName, int baudRate = 9600)
{
    private readonly SimulatedChip _chip = SimulatedChip.Current;

    public int BytesToRead => OpenUart.Received.Count;

    public int ReadBufferSize
    {
        get => _chip.Uart.BufferSize;
        set => _chip.Uart.BufferSize = _chip.Uart.IsOpen ? throw new InvalidOperationException() : value;
    }

    public int ReceivedBytesThreshold
    {
        get => _chip.Uart.EventThreshold;
        set => _chip.Uart.EventThreshold = value;
    }

    private UartPeripheral OpenUart => _chip.Uart.IsOpen && !_chip.Uart.IsBroken
        ? _chip.Uart
        : throw new InvalidOperationException("The port is not open.");

    public void Open()
    {
        // COM1 belongs to the debugger, and COM2 has no pins until it is given some.
        if (portName != "COM2" || _chip.Uart.IsBroken
            || !_chip.PinFunctions.ContainsKey(DeviceFunction.COM2_TX)
            || !_chip.PinFunctions.ContainsKey(DeviceFunction.COM2_RX))
        {
            throw new ArgumentException("CLR_E_PIN_UNAVAILABLE");
        }

        _chip.Uart.BaudRate = baudRate;
        _chip.Uart.IsOpen = true;
    }

    /// <summary>
    /// Waits for all the bytes. Here nothing more comes, and a second stands for the endless timeout.
    /// </summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        if (BytesToRead < count)
        {
            _chip.Wait(1_000_000);
            throw new TimeoutException();
        }

        for (int i = 0; i < count; i++)
        {
            buffer[offset + i] = _chip.Uart.Received.Dequeue();
        }

        return count;
    }

    public void Write(byte[] buffer, int offset, int count) => OpenUart.Transmit(buffer.AsSpan(offset, count));
}

internal sealed class UartPeripheral(SimulatedChip chip)
{
    private const int FifoBytes = 128;

    private double _fifoEmptyAt;

    public bool IsOpen { get; set; }

    public bool IsBroken { get; set; }

    public int BaudRate { get; set; }

    public int BufferSize { get; set; } = 256;

    public int EventThreshold { get; set; } = 1;

    /// <summary>Each allocates on the chip, even if nothing listens.</summary>
    public int EventsPosted { get; private set; }

    public Queue<byte> Received { get; } = [];

    public Queue<byte> Sent { get; } = [];

    /// <summary>Bytes from the PC. Those that do not fit are dropped in silence.</summary>
    public void Arrive(byte[] bytes)
    {
        foreach (byte value in bytes.Take(IsOpen ? BufferSize - Received.Count : 0))
        {
            Received.Enqueue(value);
        }

        EventsPosted += Received.Count >= EventThreshold ? 1 : 0;
    }

    /// <summary>Waits for whatever does not fit the FIFO.</summary>
    public void Transmit(ReadOnlySpan<byte> bytes)
    {
        double microsPerByte = 1e7 / BaudRate;
        _fifoEmptyAt = Math.Max(_fifoEmptyAt, chip.Micros) + (bytes.Length * microsPerByte);
        foreach (byte value in bytes)
        {
            Sent.Enqueue(value);
        }

        double tooMuch = _fifoEmptyAt - chip.Micros - (FifoBytes * microsPerByte);
        if (tooMuch > 1e-3)
        {
            chip.Wait((long)tooMuch);
        }
    }
}
