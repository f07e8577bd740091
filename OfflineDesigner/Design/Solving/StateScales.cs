using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>
/// A natural size for each of the plant's states, so that choices between them do not depend on units.
/// </summary>
internal static class StateScales
{
    private const int Steps = 20;

    /// <summary>How far the disturbance, and random inputs of like effect, spread each state in some steps.</summary>
    public static double[] Of(DesignProblem problem)
    {
        Dense a = problem.Plant.StateMatrix, b = problem.Plant.InputMatrix;
        double[] disturbed = Variances(a, problem.Disturbance.Covariance);
        double[] driven = Variances(a, b * problem.InputWeight.Solve(b.Transposed()));
        double share = disturbed.Zip(driven, (w, u) => w / u).Where(double.IsNormal).DefaultIfEmpty(1).Min();
        return [.. disturbed.Zip(driven, (w, u) => w + (share * u)).Select(v => double.IsNormal(v) ? Math.Sqrt(v) : 1)];
    }

    private static double[] Variances(Dense a, Dense drive)
    {
        // Slowing an unstable plant down keeps its fastest mode from hiding all the others.
        Dense slowed = 1 / Math.Max(1, Spectrum.Radius(a)) * a, sum = drive;
        for (int step = 1; step < Math.Max(Steps, Math.Min(a.Rows, 2 * Steps)); step++)
        {
            sum = sum.MappedBy(slowed) + drive;
        }

        return [.. Enumerable.Range(0, a.Rows).Select(i => Math.Abs(sum[i, i]))];
    }
}
