using nanoFramework.Hardware.Esp32;
using RiskLqr.Esp32.Tests.Doubles;

namespace System.Device.Pwm;

internal sealed class PwmChannel : IDisposable
{
    private readonly PwmPeripheral _peripheral = SimulatedChip.Current.Pwm;
    private readonly int _pin;
    private readonly int _timer;
    private readonly int _hertz;
    private readonly int _channel;
    private uint _steps;

    private PwmChannel(int pin, int timer, int hertz, double duty)
    {
        (_pin, _timer, _hertz) = (pin, timer, hertz);
        _channel = _peripheral.ChannelFor(pin);
        DutyCycle = duty;
    }

    public double DutyCycle
    {
        get => _steps / 10000.0;
        set
        {
            if (value is < 0 or > 1 || SimulatedChip.Current.Pin(_pin).IsBroken)
            {
                throw new ArgumentException("CLR_E_INVALID_PARAMETER");
            }

            _steps = (uint)(value * 10000);
            if (_peripheral.IsStarted)
            {
                _peripheral.Update(_channel, _hertz, _steps);
            }
        }
    }

    public static PwmChannel? CreateFromPin(int pin, int frequency = 400, double dutyCyclePercentage = 0.5)
    {
        SimulatedChip chip = SimulatedChip.Current;
        for (int index = 0; index < (chip.IsS3 ? 8 : 16); index++)
        {
            if (chip.PinFunctions.GetValueOrDefault(DeviceFunction.PWM1 + (index << 8), -1) == pin)
            {
                return new PwmChannel(pin, index / 2, frequency, dutyCyclePercentage);
            }
        }

        return null;
    }

    public void Start() => _peripheral.Start(_channel, _pin, _timer, _hertz, _steps);

    public void Stop() => _peripheral.Stop(_channel);

    /// <summary>The waveform goes on.</summary>
    public void Dispose()
    {
    }
}

/// <summary>The PWM hardware, and the variables that the native driver keeps about it.</summary>
internal sealed class PwmPeripheral(SimulatedChip chip)
{
    private readonly List<int> _pinOfChannel = [];
    private readonly Dictionary<int, Waveform> _waveforms = [];
    private readonly Dictionary<int, int> _hertzOfTimer = [];

    /// <summary>One flag for all channels. While it is clear, duties are only stored.</summary>
    public bool IsStarted { get; private set; }

    public Dictionary<int, int> ChannelOfPin { get; } = [];

    public int WritesBeforeSetUp { get; private set; }

    /// <summary>The highest duty that each pin has ever carried.</summary>
    public Dictionary<int, double> Peaks { get; } = [];

    public double? DutyOn(int pin) => ChannelOfPin.TryGetValue(pin, out int channel) ? _waveforms[channel].Duty : null;

    public int HertzOn(int pin) => _hertzOfTimer[_waveforms[ChannelOfPin[pin]].Timer];

    public int ChannelFor(int pin)
    {
        if (!_pinOfChannel.Contains(pin))
        {
            _pinOfChannel.Add(pin);
        }

        return _pinOfChannel.IndexOf(pin);
    }

    public void Start(int channel, int pin, int timer, int hertz, uint steps)
    {
        _hertzOfTimer[timer] = hertz;
        ChannelOfPin[pin] = channel;
        Emit(channel, new Waveform(timer, Duty(hertz, steps), LatchedAt: 0));
        IsStarted = true;
    }

    public void Stop(int channel)
    {
        _waveforms[channel] = _waveforms[channel] with { Duty = 0 };
        IsStarted = false;
    }

    public void Update(int channel, int hertz, uint steps)
    {
        if (!_waveforms.TryGetValue(channel, out Waveform? waveform))
        {
            WritesBeforeSetUp++;
            return;
        }

        // The original ESP32 spins until the last update has latched, at the end of a PWM period.
        if (!chip.IsS3 && chip.Micros < waveform.LatchedAt)
        {
            chip.Stall(waveform.LatchedAt - chip.Micros);
        }

        int period = 1_000_000 / hertz;
        Emit(channel, new Waveform(waveform.Timer, Duty(hertz, steps), ((chip.Micros / period) + 1) * period));
    }

    public void ForgetDriverState()
    {
        IsStarted = false;
        _pinOfChannel.Clear();
    }

    private void Emit(int channel, Waveform waveform)
    {
        _waveforms[channel] = waveform;
        foreach (int pin in ChannelOfPin.Keys.Where(pin => ChannelOfPin[pin] == channel))
        {
            Peaks[pin] = Math.Max(Peaks.GetValueOrDefault(pin), waveform.Duty);
        }
    }

    private double Duty(int hertz, uint steps)
    {
        uint counts = chip.IsS3 ? 1u << 13 : 1u << 19;
        while (80e6 / hertz / counts < 257.0 / 256)
        {
            counts /= 2;
        }

        return (double)(unchecked(counts * steps) / 10000) / counts;
    }

    private sealed record Waveform(int Timer, double Duty, long LatchedAt);
}
