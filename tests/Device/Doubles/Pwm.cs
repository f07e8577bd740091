using nanoFramework.Hardware.Esp32;
using RiskLqr.Device.Doubles;

namespace System.Device.Pwm;

internal sealed class PwmChannel : IDisposable
{
    private readonly SimulatedChip _chip = SimulatedChip.Current;
    private readonly PwmPeripheral _peripheral = SimulatedChip.Current.Pwm;
    private readonly PinState _pin;
    private readonly int _timer;
    private readonly int _hertz;
    private readonly Waveform _waveform;
    private int _steps;

    private PwmChannel(PinState pin, int timer, int hertz, double duty)
    {
        _pin = pin;
        _timer = timer;
        _hertz = hertz;
        _waveform = _peripheral.ChannelFor(pin);
        DutyCycle = duty;
    }

    public double DutyCycle
    {
        get => _steps / 10000.0;
        set
        {
            _chip.Calls.PwmWrites++;
            if (_chip.IsHollow)
            {
                return;
            }

            if (value < 0 || value > 1 || _pin.IsBroken)
            {
                throw new ArgumentException("CLR_E_INVALID_PARAMETER");
            }

            _steps = (int)(value * 10000);
            if (_peripheral.IsStarted)
            {
                _peripheral.Update(_waveform, _steps);
            }
        }
    }

    public static PwmChannel? CreateFromPin(int pin, int frequency = 400, double dutyCyclePercentage = 0.5)
    {
        SimulatedChip chip = SimulatedChip.Current;
        for (int index = 0; index < (chip.IsS3 ? 8 : 16); index++)
        {
            if (chip.PinOf(DeviceFunction.PWM1 + (index << 8)) == pin)
            {
                return new PwmChannel(chip.Pin(pin), index / 2, frequency, dutyCyclePercentage);
            }
        }

        return null;
    }

    public void Start() => _peripheral.Start(_waveform, _pin, _timer, _hertz, _steps);

    public void Stop() => _peripheral.Stop(_waveform);

    /// <summary>The waveform goes on.</summary>
    public void Dispose()
    {
    }
}
