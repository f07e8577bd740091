namespace RiskLqr.Design;

/// <summary>
/// Gives w = Gd step after step without allocating. A disturbance with a memory starts at its mean. Each thread needs
/// its own sampler.
/// </summary>
/// <param name="disturbance">The disturbance.</param>
/// <param name="random">Null to play the disturbance's record in its order, over and over.</param>
internal sealed class DisturbanceSampler(Disturbance disturbance, RandomStream? random)
{
    private readonly double[] _channels = new double[disturbance.Entry.Columns];
    private readonly double[] _innovations = new double[disturbance.Entry.Columns];

    // Each channel's last deviations from its mean, newest first.
    private readonly double[][] _history = [.. disturbance.Memory.Select(memory => new double[memory.Length])];
    private readonly bool _isInOrder = disturbance.HasMemory || random is null;
    private int _row;

    /// <summary>The d behind the last draw.</summary>
    public ReadOnlySpan<double> Channels => _channels;

    /// <summary>Writes the next w, mean included: one entry for each row of G.</summary>
    public void Next(Span<double> w)
    {
        if (random is null)
        {
            Play(disturbance.Record!);
        }
        else
        {
            disturbance.Source.Draw(random, _channels);
        }

        if (_isInOrder)
        {
            Remember();
        }

        Enter(_channels, w);
    }

    /// <summary>Writes the part of the last w that could not be foreseen. Without a memory that is w − w̄.</summary>
    public void Innovation(Span<double> unforeseen)
    {
        double[] mean = disturbance.Source.Mean.Entries;
        for (int i = 0; !_isInOrder && i < mean.Length; i++)
        {
            _innovations[i] = _channels[i] - mean[i];
        }

        Enter(_innovations, unforeseen);
    }

    private void Play(IReadOnlyList<double[]> record)
    {
        for (int i = 0; i < _channels.Length; i++)
        {
            _channels[i] = record[i][_row];
        }

        _row = (_row + 1) % record[0].Length;
    }

    // δₖ = a₁δₖ₋₁ + … + aₚδₖ₋ₚ + eₖ. A draw gives d̄ + eₖ, and a record d̄ + δₖ.
    private void Remember()
    {
        double[] mean = disturbance.Source.Mean.Entries;
        for (int i = 0; i < mean.Length; i++)
        {
            double[] history = _history[i], coefficients = disturbance.Memory[i];
            double foreseen = 0;
            for (int age = history.Length - 1; age >= 0; age--)
            {
                foreseen += coefficients[age] * history[age];
                history[age] = history[Math.Max(age - 1, 0)];
            }

            _channels[i] += random is null ? 0 : foreseen;
            _innovations[i] = _channels[i] - mean[i] - foreseen;
            if (history.Length > 0)
            {
                history[0] = _channels[i] - mean[i];
            }
        }
    }

    private void Enter(double[] d, Span<double> w)
    {
        double[] g = disturbance.Entry.Entries;
        for (int i = 0, at = 0; at < g.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < d.Length; j++, at++)
            {
                sum += g[at] * d[j];
            }

            w[i] = sum;
        }
    }
}
