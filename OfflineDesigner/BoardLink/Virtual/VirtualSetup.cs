using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>What a virtual board is made of.</summary>
internal sealed record VirtualSetup
{
    public ISlotStorage Slots { get; init; } = new MemorySlots();

    public RobotModel? Model { get; init; }

    /// <summary>What flies the simulated robot, if that has an autopilot.</summary>
    public AutopilotKind AutopilotKind { get; init; }

    /// <summary>The line to an autopilot outside this process, in place of a simulated robot.</summary>
    public AutopilotSerialPort? AutopilotPort { get; init; }

    public Chip Chip { get; init; }

    /// <summary>How many times faster than real time an armed board runs. May be infinite.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Hears what happens to the board, on the board's thread. It must not wait.</summary>
    public Action<string> Tell { get; init; } = _ => { };

    /// <summary>The gains that the board will boot with.</summary>
    public Gains? Stored() => new GainsStore(Slots).Load() is { } file ? GainsTransfer.TryOpen(file)?.Gains : null;

    /// <summary>Puts gains into the slots before the board starts.</summary>
    public void Store(Gains gains)
    {
        var store = new GainsStore(Slots);
        store.Load();
        store.Save(gains.File);
    }

    /// <summary>A board that lives for one command takes the chip that its stored gains were made for.</summary>
    public VirtualSetup ForStoredChip() => this with { Chip = Stored()?.Wiring.Chip ?? Chip };
}
