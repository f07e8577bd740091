using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>Solves normal equations that may be singular, whatever the units of their unknowns.</summary>
internal static class ScaledSolve
{
    /// <param name="ridge">The share by which the diagonal is raised.</param>
    public static Dense Of(Dense normal, Dense right, double ridge)
    {
        Dense scale = Dense.Diagonal(
            [.. Enumerable.Range(0, normal.Rows).Select(i => normal[i, i] > 0 ? 1 / Math.Sqrt(normal[i, i]) : 1)]);
        return scale * normal.MappedBy(scale).Plus(ridge, Dense.Identity(normal.Rows)).Solve(scale * right);
    }
}
