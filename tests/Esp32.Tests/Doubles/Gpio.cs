using RiskLqr.Esp32.Tests.Doubles;

namespace System.Device.Gpio;

internal enum PinMode
{
    Input,
    InputPullDown,
    InputPullUp,
    Output,
}

internal readonly record struct PinValue(bool IsHigh)
{
    public static implicit operator PinValue(bool value) => new(value);

    public static explicit operator bool(PinValue value) => value.IsHigh;
}

internal sealed class GpioController
{
    private readonly SimulatedChip _chip = SimulatedChip.Current;

    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        PinState pin = _chip.Pin(pinNumber);
        if (pinNumber < 0 || pin.IsReserved)
        {
            throw new InvalidOperationException();
        }

        _chip.Pwm.ChannelOfPin.Remove(pinNumber);
        pin.IsReserved = true;
        pin.IsOutput = mode == PinMode.Output;
        pin.IsPulledUp = mode == PinMode.InputPullUp;
        pin.Level = false;
        return new GpioPin(pin);
    }
}

internal sealed class GpioPin(PinState pin)
{
    public PinValue Read() => pin.IsPulledUp && !pin.IsGrounded;

    public void Write(PinValue value)
    {
        if (!pin.IsOutput || pin.IsBroken)
        {
            throw new ArgumentException("CLR_E_INVALID_PARAMETER");
        }

        pin.Edges += pin.Level == value.IsHigh ? 0 : 1;
        pin.Level = value.IsHigh;
    }

    public void Toggle() => Write(!pin.Level);
}

internal enum GpioPulsePolarity
{
    Both,
    Falling,
    Rising,
}

internal readonly record struct GpioPulseCount(long Count);

internal sealed class GpioPulseCounter
{
    private GpioPulsePolarity _polarity = GpioPulsePolarity.Falling;
    private ushort _filter;
    private bool _isStarted;
    private bool _a;
    private bool _b;

    public GpioPulseCounter(int pinNumberA, int pinNumberB = -1)
    {
        SimulatedChip chip = SimulatedChip.Current;
        if (++chip.CountersTaken > (chip.IsS3 ? 4 : 8))
        {
            throw new NotSupportedException();
        }

        chip.Counters[pinNumberA] = this;
        chip.Pin(pinNumberA).IsReserved = chip.Pin(pinNumberB).IsReserved = true;
        PinB = pinNumberB;
    }

    public GpioPulsePolarity Polarity
    {
        get => _polarity;
        set => _polarity = _isStarted ? throw new InvalidOperationException() : value;
    }

    public ushort FilterPulses
    {
        get => _filter;
        set => _filter = value > 1023 ? throw new ArgumentException("Out of range.") : value;
    }

    internal int PinB { get; }

    /// <summary>The filter that is in force: the one that was set when the counter started.</summary>
    internal int FilterNanoseconds { get; private set; }

    internal long Count { get; set; }

    public void Start()
    {
        _isStarted = true;
        FilterNanoseconds = _filter;
        Count = 0;
    }

    public GpioPulseCount Read() => new(Count);

    public GpioPulseCount Reset()
    {
        GpioPulseCount last = Read();
        Count = 0;
        return last;
    }

    /// <summary>
    /// Turns the encoder through whole quadrature cycles, edge by edge. A leads when it goes forwards.
    /// </summary>
    internal void Turn(int cycles)
    {
        for (int edge = 0; edge < 4 * Math.Abs(cycles); edge++)
        {
            int step = (_a == _b) == (cycles > 0) ? EdgeOnA() : EdgeOnB();
            Count += _isStarted ? step : 0;
        }
    }

    // Both edges of A count the same way, which is why a cycle does not give four counts.
    private int EdgeOnA()
    {
        _a = !_a;
        bool counts = _polarity == GpioPulsePolarity.Both || _a == (_polarity == GpioPulsePolarity.Rising);
        return !counts ? 0 : _b ? 1 : -1;
    }

    private int EdgeOnB()
    {
        _b = !_b;
        return _a == _b ? 1 : -1;
    }
}
