namespace RiskLqr.Identification;

/// <summary>
/// Sums over some rows of the deviations d from each column's overall mean: the row count, Σd, Σd³ and Σd⁴ for each
/// column, and Σdᵢdⱼ for each pair. Sums of different rows add up, which is what makes the bootstrap cheap.
/// </summary>
internal sealed class PowerSums(double[] sums, int width)
{
    public static double[] Over(double[][] columns, IReadOnlyList<Centre> centres, int start, int end)
    {
        int width = columns.Length;
        var sums = new double[1 + (3 * width) + (width * (width + 1) / 2)];
        var deviations = new double[width];
        sums[0] = end - start;
        for (int row = start; row < end; row++)
        {
            int pair = 1 + (3 * width);
            for (int i = 0; i < width; i++)
            {
                double deviation = deviations[i] = centres[i].Deviation(columns[i][row]);
                double cube = deviation * deviation * deviation;
                sums[1 + (3 * i)] += deviation;
                sums[2 + (3 * i)] += cube;
                sums[3 + (3 * i)] += cube * deviation;
                for (int j = 0; j <= i; j++)
                {
                    sums[pair++] += deviation * deviations[j];
                }
            }
        }

        return sums;
    }

    /// <summary>How far the mean of these rows lies from the overall mean.</summary>
    public double Shift(int i) => sums[1 + (3 * i)] / sums[0];

    public double Covariance(int i, int j) => Product(i, j) - (Shift(i) * Shift(j));

    public double Third(int i) =>
        (sums[2 + (3 * i)] / sums[0]) - (3 * Shift(i) * Product(i, i)) + (2 * Math.Pow(Shift(i), 3));

    public double Fourth(int i) =>
        ((sums[3 + (3 * i)] - (4 * Shift(i) * sums[2 + (3 * i)])) / sums[0])
        + (6 * Math.Pow(Shift(i), 2) * Product(i, i))
        - (3 * Math.Pow(Shift(i), 4));

    public double Skewness(int i) => HasSpread(i) ? Third(i) / Math.Pow(Covariance(i, i), 1.5) : double.NaN;

    public double Kurtosis(int i) => HasSpread(i) ? Fourth(i) / Math.Pow(Covariance(i, i), 2) : double.NaN;

    // A resample may hold one value only, and then all that is left of its variance is rounding.
    private bool HasSpread(int i) => Covariance(i, i) > 1e-6 * Product(i, i);

    private double Product(int i, int j) =>
        i < j ? Product(j, i) : sums[1 + (3 * width) + (i * (i + 1) / 2) + j] / sums[0];
}
