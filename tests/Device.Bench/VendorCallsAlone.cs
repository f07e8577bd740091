using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;
using System.IO.Ports;
using nanoFramework.Hardware.Esp32;
using RiskLqr.Device.Doubles;

namespace RiskLqr.Device.Bench;

/// <summary>
/// Makes a tick's calls to the doubles and nothing else. Their time says nothing of a chip, so it is taken off.
/// </summary>
internal sealed class VendorCallsAlone : Job
{
    private const int OutputPin = 4, InputPin = 16, PwmPin = 18;

    private readonly SimulatedChip _chip = new() { IsHollow = true };
    private readonly GpioPin _output = new GpioController().OpenPin(OutputPin, PinMode.Output);
    private readonly GpioPin _input = new GpioController().OpenPin(InputPin, PinMode.InputPullUp);
    private readonly GpioPulseCounter _counter = new(34, 35);
    private readonly I2cDevice _device = new(new I2cConnectionSettings(2, 0x68, I2cBusSpeed.FastMode));
    private readonly SerialPort _port = new("COM2");
    private readonly byte[] _bytes = new byte[1];
    private readonly PwmChannel _pwm;
    private readonly VendorCalls _calls;

    public VendorCallsAlone(VendorCalls calls)
    {
        _calls = calls;
        Configuration.SetPinFunction(PwmPin, DeviceFunction.PWM1);
        _pwm = PwmChannel.CreateFromPin(PwmPin)!;
        _chip.Uart.IsOpen = true;
    }

    public override void Run()
    {
        SimulatedChip.Current = _chip;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            // Moving the chip's clock on to the deadline is about as much work as one more reading.
            for (int i = _calls.Clock; i >= 0; i--)
            {
                HighResTimer.GetCurrent();
            }

            for (int i = _calls.Uart; i > 0; i--)
            {
                _ = _port.BytesToRead;
            }

            for (int i = _calls.Toggles; i > 0; i--)
            {
                _output.Toggle();
            }

            for (int i = _calls.PinReads; i > 0; i--)
            {
                _ = (bool)_input.Read();
            }

            for (int i = _calls.CounterReads; i > 0; i--)
            {
                _counter.Read();
            }

            for (int i = _calls.PwmWrites; i > 0; i--)
            {
                _pwm.DutyCycle = 0.5;
            }

            for (int i = _calls.I2cTransfers; i > 0; i--)
            {
                _ = _device.WriteRead(_bytes, _bytes).Status;
            }
        }
    }
}
