namespace RiskLqr.Simulation;

/// <summary>How far each of several signals strayed from zero over a run, in its own units.</summary>
internal sealed class Excursions(int signals)
{
    private readonly (double Sum, double Largest)[] _squares = new (double, double)[signals];
    private long _steps;

    /// <summary>The root of each signal's mean square, which counts a steady offset too.</summary>
    public double[] Rms => [.. _squares.Select(squares => Math.Sqrt(squares.Sum / _steps))];

    /// <summary>The largest size of each signal.</summary>
    public double[] Peak => [.. _squares.Select(squares => Math.Sqrt(squares.Largest))];

    public void Add(ReadOnlySpan<double> values)
    {
        (double Sum, double Largest)[] all = _squares;
        for (int i = 0; i < all.Length; i++)
        {
            ref (double Sum, double Largest) squares = ref all[i];
            double square = values[i] * values[i];
            squares.Sum += square;
            if (square > squares.Largest)
            {
                squares.Largest = square;
            }
        }

        _steps++;
    }
}
