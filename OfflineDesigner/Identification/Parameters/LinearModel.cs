using RiskLqr.Design;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;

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

    /// <summary>A problem's plant and some of its sensors, with a state for each sensor's lag and bias.</summary>
    public static LinearModel Of(DesignProblem problem, int[] sensors)
    {
        var sensed = new AugmentedPlant(
            new DesignProblem(problem.Plant, problem.Q, problem.R, measurement: problem.Measurement));
        Dense b = problem.Plant.InputMatrix, g = problem.Disturbance.Entry;
        g = g.MaxAbs() > 0 ? g : b;
        return new LinearModel(
            sensed.A,
            b.Resized(sensed.States, b.Columns),
            Selection.Of(sensors, sensed.C.Rows) * sensed.C,
            g.Resized(sensed.States, g.Columns));
    }
}
