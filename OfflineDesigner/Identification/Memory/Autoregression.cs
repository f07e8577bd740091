using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// One channel's memory: its deviation δ from the mean follows δₖ = a₁δₖ₋₁ + … + aₚδₖ₋ₚ + eₖ, and is stable.
/// </summary>
/// <param name="Coefficients">a₁ to aₚ. Independent samples have none.</param>
internal sealed record Autoregression(double Mean, double[] Coefficients)
{
    /// <summary>A ramp or a pure tone would put a pole on the unit circle.</summary>
    public const double MaxReflection = 1 - 1e-6;

    // Each order costs a state on the board, so it must take this share off the variance of e.
    private const double MinGainPerOrder = 0.003;
    private const int MinRowsPerOrder = 10;
    private const int MaxLag = 10_000_000;
    private const double NegligibleResponse = 1e-4;

    public int Order => Coefficients.Length;

    /// <summary>The number of rows in which the model's correlation first falls to 1/e. Zero for order 0.</summary>
    public double MemoryInRows
    {
        get
        {
            double[] recent = FirstCorrelations();
            double level = Math.Exp(-1), before = 1;
            for (int lag = 1; lag < MaxLag && Order > 0; lag++)
            {
                double now = lag <= Order ? recent[lag - 1] : Advance(recent);
                if (now <= level)
                {
                    // Interpolating the logarithm is exact for a model of order 1.
                    return lag - 1 + (now > 0 ? Math.Log(before / level) / Math.Log(before / now) : 0);
                }

                before = now;
            }

            return Order > 0 ? MaxLag : 0;
        }
    }

    /// <summary>
    /// Burg's method, which always gives a stable model, summed over the stretches. Schwarz's criterion chooses the
    /// order.
    /// </summary>
    public static Autoregression Fit(double[] values, IReadOnlyList<Range> stretches, int maxOrder)
    {
        Centre centre = Centre.Of(values);
        double[] forward = Array.ConvertAll(values, centre.Deviation);
        double[] backward = [.. forward];
        double[] coefficients = [], best = [];
        double score = 0, bestScore = 0;
        for (int order = 1; order <= maxOrder; order++)
        {
            (double reflection, int rows) = NextReflection(forward, backward, stretches, order);
            if (rows < MinRowsPerOrder * order)
            {
                break;
            }

            // The variance of e shrinks by the factor 1 − k².
            coefficients = Lengthened(coefficients, reflection);
            score += Math.Log(1 - (reflection * reflection)) + PricePerOrder(rows);
            if (score < bestScore)
            {
                (best, bestScore) = (coefficients, score);
            }
        }

        return new Autoregression(centre.Mean, best);
    }

    /// <summary>
    /// Levinson's step to the next order: aᵢ ← aᵢ − k·aₚ₋ᵢ. A stable model stays so if |k| is below 1.
    /// </summary>
    public static double[] Lengthened(double[] coefficients, double reflection) =>
        [.. coefficients.Zip(Enumerable.Reverse(coefficients), (a, b) => a - (reflection * b)), reflection];

    /// <summary>By how much a further order must lower the logarithm of the variance of e.</summary>
    public static double PricePerOrder(int rows) => Math.Max(MinGainPerOrder, 2 * Math.Log(rows) / rows);

    /// <summary>δ after a single e of 1, until it has died away.</summary>
    public double[] Response()
    {
        List<double> response = [1];
        double[] recent = [.. Coefficients.Select((_, i) => i == Order - 1 ? 1.0 : 0)];
        while (response.Count < MaxLag && Array.Exists(recent, value => Math.Abs(value) > NegligibleResponse))
        {
            response.Add(Advance(recent));
        }

        return [.. response];
    }

    /// <summary>
    /// The values that these innovations make. They are played twice, so that the start is not from calm.
    /// </summary>
    public double[] Play(double[] innovations)
    {
        double[] recent = new double[Order], values = new double[innovations.Length];
        for (int step = 0; step < 2 * values.Length; step++)
        {
            int row = step % values.Length;
            values[row] = Mean + Advance(recent, innovations[row]);
        }

        return values;
    }

    /// <summary>e at a row that has <see cref="Order"/> rows before it.</summary>
    public double Innovation(double[] values, int row)
    {
        double innovation = values[row] - Mean;
        for (int lag = 1; lag <= Order; lag++)
        {
            innovation -= Coefficients[lag - 1] * (values[row - lag] - Mean);
        }

        return innovation;
    }

    // Finds k = 2Σfb / Σ(f² + b²), and moves the forward and backward prediction errors on to this order.
    private static (double Reflection, int Rows) NextReflection(
        double[] forward, double[] backward, IReadOnlyList<Range> stretches, int order)
    {
        (double products, double squares, int rows) = (0, 0, 0);
        foreach (Range stretch in stretches)
        {
            for (int row = stretch.Start.Value + order; row < stretch.End.Value; row++, rows++)
            {
                products += forward[row] * backward[row - 1];
                squares += (forward[row] * forward[row]) + (backward[row - 1] * backward[row - 1]);
            }
        }

        double reflection = double.IsNormal(squares)
            ? Math.Clamp(2 * products / squares, -MaxReflection, MaxReflection)
            : 0;
        foreach (Range stretch in stretches)
        {
            for (int row = stretch.End.Value - 1; row >= stretch.Start.Value + order; row--)
            {
                backward[row] = backward[row - 1] - (reflection * forward[row]);
                forward[row] -= reflection * backward[row - 1];
            }
        }

        return (reflection, rows);
    }

    // Yule–Walker: ρᵢ = Σⱼ aⱼ ρ|ᵢ₋ⱼ| for the lags 1 to p, with ρ₀ = 1.
    private double[] FirstCorrelations()
    {
        var equations = Dense.Identity(Order);
        for (int i = 0; i < Order; i++)
        {
            for (int j = 0; j < Order; j++)
            {
                if (i != j)
                {
                    equations[i, Math.Abs(i - j) - 1] -= Coefficients[j];
                }
            }
        }

        return equations.Solve(Dense.Column(Coefficients)).Entries;
    }

    // One step of the model's recursion, which its correlations obey too. The newest is the last.
    private double Advance(double[] recent, double innovation = 0)
    {
        if (Order == 0)
        {
            return innovation;
        }

        double next = innovation;
        for (int lag = 1; lag <= Order; lag++)
        {
            next += Coefficients[lag - 1] * recent[^lag];
        }

        Array.Copy(recent, 1, recent, 0, Order - 1);
        return recent[^1] = next;
    }
}
