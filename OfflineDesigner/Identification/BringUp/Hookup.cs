namespace RiskLqr.Identification;

internal enum Side
{
    Output,
    Sensor,
}

/// <summary>
/// One mistake: a signal's gain is multiplied by a factor, and it may have changed places with another.
/// </summary>
/// <param name="Factor">0 for a dead signal, −1 for a reversed one. In a swap, the other is divided by it.</param>
internal sealed record WiringFault(Side Side, int Index, double Factor, int? SwappedWith = null)
{
    public bool IsOnSameSignals(WiringFault other) =>
        (Side, Index, SwappedWith) == (other.Side, other.Index, other.SwappedWith);
}

/// <summary>
/// A guess at the wiring: which of the model's signals each output and sensor really is, and its gain.
/// </summary>
internal sealed record Hookup((int Target, double Gain)[] Outputs, (int Source, double Gain)[] Sensors)
{
    public static Hookup Of(int outputs, int sensors, IEnumerable<WiringFault> faults)
    {
        var hookup = new Hookup(AsDesigned(outputs), AsDesigned(sensors));
        foreach ((Side side, int index, double factor, int? swappedWith) in faults)
        {
            (int Signal, double Gain)[] wires = side == Side.Output ? hookup.Outputs : hookup.Sensors;
            wires[index].Gain *= factor;
            if (swappedWith is { } other)
            {
                wires[other].Gain /= factor;
                (wires[index].Signal, wires[other].Signal) = (wires[other].Signal, wires[index].Signal);
            }
        }

        return hookup;
    }

    public Hookup WithGain(Side side, int index, double gain)
    {
        var changed = new Hookup([.. Outputs], [.. Sensors]);
        (side == Side.Output ? changed.Outputs : changed.Sensors)[index].Item2 = gain;
        return changed;
    }

    private static (int, double)[] AsDesigned(int count) => [.. Enumerable.Range(0, count).Select(i => (i, 1.0))];
}
