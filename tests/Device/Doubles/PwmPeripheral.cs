using System.Collections;

namespace RiskLqr.Device.Doubles;

/// <summary>The PWM hardware, and the variables that the native driver keeps about it.</summary>
internal sealed class PwmPeripheral(SimulatedChip chip)
{
    private readonly ArrayList _pinOfChannel = new();
    private readonly Waveform?[] _channels = new Waveform[16];
    private readonly PwmTimer?[] _timers = new PwmTimer[8];

    /// <summary>One flag for all channels. While it is clear, duties are only stored.</summary>
    public bool IsStarted { get; private set; }

    public int WritesBeforeSetUp { get; private set; }

    public int HertzOn(int pin) => chip.Pin(pin).Waveform!.Timer!.Hertz;

    /// <summary>The highest duty that the pin's channel has ever been given.</summary>
    public double PeakOn(int pin) => chip.Pin(pin).Waveform!.Peak;

    public Waveform ChannelFor(PinState pin)
    {
        if (!_pinOfChannel.Contains(pin))
        {
            _pinOfChannel.Add(pin);
        }

        return _channels[_pinOfChannel.IndexOf(pin)] ??= new Waveform();
    }

    public void Start(Waveform channel, PinState pin, int timer, int hertz, int steps)
    {
        channel.Timer = _timers[timer] ??= new PwmTimer();
        channel.Timer.Restart(chip, hertz);
        pin.Waveform = channel;
        Emit(channel, steps);
        IsStarted = true;
    }

    /// <summary>Lowers the pin at once.</summary>
    public void Stop(Waveform channel)
    {
        channel.Earlier = channel.Duty = 0;
        IsStarted = false;
        chip.Drove();
    }

    public void Update(Waveform channel, int steps)
    {
        if (channel.Timer == null)
        {
            WritesBeforeSetUp++;
            return;
        }

        // The original ESP32 spins until the last update has latched, at the end of a PWM period.
        if (!chip.IsS3 && chip.Micros < channel.LatchesAt)
        {
            chip.Stall(channel.LatchesAt - chip.Micros);
        }

        Emit(channel, steps);
    }

    public void ForgetDriverState()
    {
        IsStarted = false;
        _pinOfChannel.Clear();
    }

    private void Emit(Waveform channel, int steps)
    {
        // The driver multiplies in 32 bits.
        long counts = channel.Timer!.Counts;
        channel.Earlier = channel.DutyAt(chip.Micros);
        channel.Duty = (double)(((counts * steps) & 0xFFFFFFFFL) / 10000) / counts;
        channel.LatchesAt = channel.Timer.EndOfPeriod(chip.Micros);
        channel.Peak = channel.Duty > channel.Peak ? channel.Duty : channel.Peak;
        chip.Drove();
    }
}

/// <summary>What one channel puts out. A new duty waits for the end of the period in which it was written.</summary>
internal sealed class Waveform
{
    public PwmTimer? Timer;
    public double Earlier;
    public double Duty;
    public long LatchesAt;
    public double Peak;

    public double DutyAt(long micros) => micros < LatchesAt ? Earlier : Duty;
}

/// <summary>Divides 80 MHz by a multiple of 1/256, so its period is not quite the one that was asked for.</summary>
internal sealed class PwmTimer
{
    private long _startedAt;
    private double _periodMicros;

    public int Hertz { get; private set; }

    public long Counts { get; private set; }

    public void Restart(SimulatedChip chip, int hertz)
    {
        const long Clock = 80_000_000L * 256;
        Hertz = hertz;
        Counts = chip.IsS3 ? 1 << 13 : 1 << 19;
        while (Clock / hertz / Counts <= 256)
        {
            Counts /= 2;
        }

        long divider = (Clock + (hertz * Counts / 2)) / (hertz * Counts);
        _periodMicros = 1e6 * divider * Counts / Clock;
        _startedAt = chip.Micros;
    }

    public long EndOfPeriod(long micros) =>
        _startedAt + (long)((((long)((micros - _startedAt) / _periodMicros) + 1) * _periodMicros) + 0.999);
}
