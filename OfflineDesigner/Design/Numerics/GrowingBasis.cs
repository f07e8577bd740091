namespace RiskLqr.Design.Numerics;

/// <summary>
/// An orthonormal basis that takes in vectors one by one, by Gram–Schmidt, and tells which are new to it.
/// </summary>
internal sealed class GrowingBasis
{
    private const double IndependenceThreshold = 1e-8;

    private readonly List<Dense> _vectors = [];

    /// <summary>
    /// The sine of the angle between a vector and the basis's span. Zero for one that lies within it.
    /// </summary>
    public double Novelty(Dense vector)
    {
        double sine = Length(Remainder(vector)) / Length(vector);
        return sine > IndependenceThreshold ? sine : 0;
    }

    /// <summary>Returns whether the vector was new.</summary>
    public bool Add(Dense vector)
    {
        if (Novelty(vector) == 0)
        {
            return false;
        }

        Dense remainder = Remainder(vector);
        _vectors.Add(1 / Length(remainder) * remainder);
        return true;
    }

    private static double Length(Dense vector) => Math.Sqrt(vector.Dot(vector));

    // The second pass removes what rounding left of the first.
    private Dense Remainder(Dense vector) =>
        _vectors.Concat(_vectors).Aggregate(vector, (rest, unit) => rest.Plus(-unit.Dot(rest), unit));
}
