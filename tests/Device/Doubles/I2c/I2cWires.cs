namespace RiskLqr.Device.Doubles;

/// <summary>A data line and a clock line, with the chips that hang on them.</summary>
internal sealed class I2cWires(PinState clock)
{
    private readonly RegisterChip?[] _chips = new RegisterChip[128];
    private int _edgesUntilFree;

    public PinState Clock => clock;

    public int Hertz { get; set; }

    /// <summary>A short to ground, which no clocking clears.</summary>
    public bool IsShorted { get; set; }

    public bool IsHung => IsShorted || clock.Edges < _edgesUntilFree;

    public RegisterChip? At(int address) => _chips[address];

    public void Attach(int address, RegisterChip? chip) => _chips[address] = chip;

    /// <summary>A chip was cut off at the start of a byte of zeros, and holds the data line for eight clocks.</summary>
    public void HoldData() => _edgesUntilFree = clock.Edges + 16;
}
