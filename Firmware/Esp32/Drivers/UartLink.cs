using System.Device.Gpio;
using System.IO.Ports;
using nanoFramework.Hardware.Esp32;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

/// <summary>A UART that never waits. COM1 carries the debugger, COM2 the PC's link and COM3 an autopilot.</summary>
internal sealed class UartLink(IClock clock, int baudRate, string name = "COM2") : ILinkPort
{
    private const int ReceiveBufferBytes = 4096;
    private const int TransmitFifoBytes = 128;

    private readonly SerialPort _port = new(name, baudRate);

    // Ten bits a byte, rounded up, so that the FIFO is never thought emptier than it is.
    private readonly int _microsPerByte = (10000000 / baudRate) + 1;
    private long _fifoEmptyAt;

    public void Open(Pinout pinout) =>
        Open(pinout.LinkTransmitPin, DeviceFunction.COM2_TX, pinout.LinkReceivePin, DeviceFunction.COM2_RX);

    public void Open(AutopilotBinding autopilot) =>
        Open(autopilot.TransmitPin, DeviceFunction.COM3_TX, autopilot.ReceivePin, DeviceFunction.COM3_RX);

    public int Read(byte[] buffer, int offset, int count)
    {
        // SerialPort.Read waits until it has all that it was asked for.
        int arrived = _port.BytesToRead;
        return arrived == 0 ? 0 : _port.Read(buffer, offset, arrived < count ? arrived : count);
    }

    public int Write(byte[] buffer, int offset, int count)
    {
        // SerialPort.Write waits if the FIFO is short of room, and nothing tells how much there is: count by the clock.
        long busyMicros = _fifoEmptyAt - clock.Micros();
        int room = busyMicros > 0 ? TransmitFifoBytes - 1 - ((int)busyMicros / _microsPerByte) : TransmitFifoBytes;
        int taken = count < room ? count : room;
        if (taken <= 0)
        {
            return 0;
        }

        _port.Write(buffer, offset, taken);

        // Read again, since a garbage collection may have come between the first reading and the write.
        long now = clock.Micros();
        _fifoEmptyAt = (_fifoEmptyAt > now ? _fifoEmptyAt : now) + (taken * _microsPerByte);
        return taken;
    }

    private void Open(int transmitPin, DeviceFunction transmit, int receivePin, DeviceFunction receive)
    {
        // The UART's driver sets no pull-up, so an unplugged line would be noise. The pin stays open, to keep this one.
        new GpioController().OpenPin(receivePin, PinMode.InputPullUp);
        Configuration.SetPinFunction(transmitPin, transmit);
        Configuration.SetPinFunction(receivePin, receive);
        _port.ReadBufferSize = ReceiveBufferBytes;

        // Out of reach, or every burst would post an event that allocates and wakes another thread.
        _port.ReceivedBytesThreshold = ReceiveBufferBytes + 1;
        _port.Open();
    }
}
