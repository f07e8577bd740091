namespace RiskLqr.Simulation;

/// <summary>How far each of several signals strayed from zero over a run, in its own units.</summary>
internal sealed class Excursions(int signals)
{
    /// <summary>Beyond this a signal has run away, while its fourth power is still finite.</summary>
    private const double Runaway = 1e60;

    private readonly Totals[] _totals = new Totals[signals];
    private long _steps;

    public double[] Mean => [.. _totals.Select(totals => totals.Sum / _steps)];

    /// <summary>The root of each signal's mean square, which counts a steady offset too.</summary>
    public double[] Rms => [.. _totals.Select(totals => Math.Sqrt(totals.Squares / _steps))];

    /// <summary>The largest size of each signal.</summary>
    public double[] Peak => [.. _totals.Select(totals => Math.Sqrt(totals.LargestSquare))];

    /// <returns>False if a value has run away.</returns>
    public bool Add(ReadOnlySpan<double> values)
    {
        Totals[] all = _totals;
        bool isBounded = true;
        for (int i = 0; i < all.Length; i++)
        {
            ref Totals totals = ref all[i];
            double value = values[i], square = value * value;
            totals.Sum += value;
            totals.Squares += square;
            if (!(square <= totals.LargestSquare))
            {
                totals.LargestSquare = square;
                isBounded &= square < Runaway * Runaway;
            }
        }

        _steps++;
        return isBounded;
    }

    private struct Totals
    {
        public double Sum, Squares, LargestSquare;
    }
}
