using RiskLqr.Device.Doubles;

namespace System.IO.Ports;

internal sealed class SerialPort(string portName, int baudRate = 9600)
{
    private readonly SimulatedChip _chip = SimulatedChip.Current;

    // COM1 belongs to the debugger.
    private readonly UartPeripheral _uart = portName == "COM2" ? SimulatedChip.Current.Uart
        : portName == "COM3" ? SimulatedChip.Current.ThirdUart
        : throw new ArgumentException("CLR_E_INVALID_PARAMETER");

    public int BytesToRead => OpenUart.Received.Count;

    public int ReadBufferSize
    {
        get => _uart.BufferSize;
        set => _uart.BufferSize = _uart.IsOpen ? throw new InvalidOperationException() : value;
    }

    public int ReceivedBytesThreshold
    {
        get => _uart.EventThreshold;
        set => _uart.EventThreshold = value;
    }

    private UartPeripheral OpenUart
    {
        get
        {
            _chip.Calls.Uart++;
            return _uart.IsOpen && !_uart.IsBroken ? _uart : throw new InvalidOperationException("The port is closed.");
        }
    }

    public void Open() => _uart.Open(baudRate);

    public int Read(byte[] buffer, int offset, int count) => OpenUart.Receive(buffer, offset, count);

    public void Write(byte[] buffer, int offset, int count) => OpenUart.Transmit(buffer, offset, count);
}
