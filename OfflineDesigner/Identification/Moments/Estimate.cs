using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>A statistic and its 95 % interval. NaN stands for what the data cannot give.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    public const double Confidence = 0.95;

    /// <summary>The interval of a near-normal statistic, from a standard error with few degrees of freedom.</summary>
    public static Estimate Around(double value, double standardError, int freedom)
    {
        double margin = freedom < 1 ? double.NaN : standardError * StudentQuantile(freedom);
        return new Estimate(value, value - margin, value + margin);
    }

    /// <summary>How many standard errors the interval reaches to each side.</summary>
    public static double StudentQuantile(int freedom) =>
        MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, freedom, (1 + Confidence) / 2);

    /// <summary>The value and the two ends of its interval, with digits enough to tell them apart.</summary>
    public string[] Cells()
    {
        int digits = DigitsToResolve(Value, High - Low);
        return [Number(Value, digits), Number(Low, digits), Number(High, digits)];
    }

    public static string Number(double value, int digits = 4) =>
        double.IsNaN(value) ? "none" : Format.Number(value, digits);

    public static int DigitsToResolve(double value, double step) =>
        step > 0 && value != 0 ? (int)Math.Clamp(Math.Log10(Math.Abs(value) / step) + 3, 4, 15) : 4;
}
