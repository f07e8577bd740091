using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>x⁺ = Ax + Bu + Gd and y = Cx. G says where disturbances enter, and nothing about their size.</summary>
internal sealed record LinearModel(Dense A, Dense B, Dense C, Dense G)
{
    /// <summary>The time constant, in steps, of a first-order lag between the inputs and B.</summary>
    public double InputLag { get; init; }

    public int States => A.Rows;

    public int Sensors => C.Rows;

    /// <summary>The steps in which the plant, left alone, grows by a factor of e. Infinite if it is stable.</summary>
    public double StepsToGrow => 1 / Math.Max(0, Math.Log(Spectrum.Eigenvalues(A).Max(pole => pole.Magnitude)));
}
