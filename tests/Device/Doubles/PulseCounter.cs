using RiskLqr.Device.Doubles;

namespace System.Device.Gpio;

internal enum GpioPulsePolarity
{
    Both,
    Falling,
    Rising,
}

internal struct GpioPulseCount
{
    public long Count;
    public TimeSpan RelativeTime;
}

internal sealed class GpioPulseCounter
{
    private readonly SimulatedChip _chip = SimulatedChip.Current;
    private readonly object _lock = new();
    private readonly PinState _pinA;
    private readonly PinState _pinB;
    private GpioPulseCount _result = new() { RelativeTime = TimeSpan.Zero };
    private GpioPulsePolarity _polarity = GpioPulsePolarity.Falling;
    private ushort _filter;
    private bool _isStarted;
    private bool _a;
    private bool _b;

    public GpioPulseCounter(int pinNumberA, int pinNumberB)
    {
        SimulatedChip chip = _chip;
        if (++chip.CountersTaken > (chip.IsS3 ? 4 : 8))
        {
            throw new NotSupportedException();
        }

        chip.Counters[pinNumberA] = this;
        _pinA = chip.Pin(pinNumberA);
        _pinB = chip.Pin(pinNumberB);

        // Whatever drove these pins before goes on driving them.
        _pinA.IsReserved = _pinB.IsReserved = true;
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

    public GpioPulseCount Read() => ReadLocked(false);

    public GpioPulseCount Reset() => ReadLocked(true);

    /// <summary>
    /// Turns the encoder through whole quadrature cycles, edge by edge. A leads when it goes forwards.
    /// </summary>
    internal void Turn(int cycles)
    {
        for (int edge = 0; edge < 4 * (cycles < 0 ? -cycles : cycles); edge++)
        {
            Edge(cycles > 0);
        }
    }

    /// <summary>Turns it by a quarter of a cycle.</summary>
    internal void Edge(bool isForwards)
    {
        int step = (_a == _b) == isForwards ? EdgeOnA() : EdgeOnB();
        Count += _isStarted && !_pinA.IsDriven && !_pinB.IsDriven ? step : 0;
    }

    // A struct local, and one new struct from the native side, as in the vendor's.
    private GpioPulseCount ReadLocked(bool reset)
    {
        GpioPulseCount count;
        _chip.Calls.CounterReads++;
        lock (_lock)
        {
            _result.Count = Count;
            Count = reset ? 0 : Count;
            count = _result;
        }

        return count;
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
