namespace RiskLqr.Design;

/// <summary>What an added state stands for. Later versions may add members.</summary>
public enum AddedStateKind
{
    /// <summary>An earlier value of a disturbance channel that has a memory, less the channel's mean.</summary>
    Gust,

    /// <summary>The part of a sensor's mean over the last step that is due to the state at that step's start.</summary>
    SensorLag,

    /// <summary>A constant push on the plant, which integral action finds and cancels.</summary>
    Load,

    /// <summary>A constant that is added to a sensor's readings.</summary>
    SensorBias,
}

/// <summary>
/// A state that the filter estimates besides the plant's own. It has no weight, and no input steers it.
/// </summary>
public sealed class AddedState
{
    internal AddedState(int index, AddedStateKind kind, int source, string name, double size) =>
        (Index, Kind, Source, Name, Size) = (index, kind, source, name, size);

    /// <summary>Its place in the state of the <see cref="LoopModel"/>.</summary>
    public int Index { get; }

    /// <summary>What it stands for.</summary>
    public AddedStateKind Kind { get; }

    /// <summary>A name that no other state has.</summary>
    public string Name { get; }

    /// <summary>
    /// Counted from 0: a gust's channel, the sensor of a lag or a bias, or a load's place among the loads.
    /// </summary>
    public int Source { get; }

    /// <summary>How large the problem says that it can get. Zero if the problem does not say.</summary>
    internal double Size { get; }
}
