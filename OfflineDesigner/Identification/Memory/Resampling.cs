namespace RiskLqr.Identification;

/// <summary>
/// Brings a record to the plant's rate. Each row is held until the next, and the plant feels the mean over its step.
/// Interpolating instead would let a fitted model foresee the next row.
/// </summary>
internal static class Resampling
{
    public const int MaxSteps = 20_000_000;

    // A ratio of two typed times that should be whole is off by a rounding.
    private const double Slack = 1e-9;

    /// <summary>The whole steps that a record covers.</summary>
    public static double Steps(int rows, double rowsPerStep) => Math.Floor(rows / rowsPerStep * (1 + (Slack / rows)));

    public static double[] MeansOverSteps(double[] column, double rowsPerStep)
    {
        double[] means = new double[(int)Steps(column.Length, rowsPerStep)];
        for (int step = 0; step < means.Length; step++)
        {
            double start = step * rowsPerStep, end = Math.Min((step + 1) * rowsPerStep, column.Length);
            double first = column[(int)start], sum = 0;
            for (int row = (int)start + 1; row < end; row++)
            {
                sum += (column[row] - first) * (Math.Min(row + 1, end) - row);
            }

            means[step] = first + (sum / (end - start));
        }

        return means;
    }
}
