namespace RiskLqr.Identification;

/// <summary>A mean in two parts, so that deviations from it keep their digits however far it is from zero.</summary>
internal readonly record struct Centre(double Coarse, double Fine)
{
    public double Mean => Coarse + Fine;

    public static Centre Of(double[] values)
    {
        double coarse = values[0] + MeanAbove(values, values[0]);
        return new Centre(coarse, MeanAbove(values, coarse));
    }

    public double Deviation(double value) => value - Coarse - Fine;

    private static double MeanAbove(double[] values, double origin)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value - origin;
        }

        return sum / values.Length;
    }
}
