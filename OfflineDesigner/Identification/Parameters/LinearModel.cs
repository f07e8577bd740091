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

    /// <summary>
    /// Each stretch of a log has a first state to be found, so a shorter one says nothing about the model.
    /// </summary>
    public int ShortestStretch => 10 + (2 * (States + G.Columns));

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

    /// <summary>
    /// Scales each column so that a push of 1 along it shows as much as sensor noise within some steps.
    /// </summary>
    public Dense Normalised(Dense entry, double[] sensorSizes, int horizon)
    {
        Dense seen = Dense.Diagonal(sensorSizes).Solve(C);
        double[] effects = new double[entry.Columns];
        for (int step = 0; step < horizon + States; step++, seen *= A)
        {
            foreach ((int index, double response) in (seen * entry).Entries.Index())
            {
                effects[index % effects.Length] += response * response;
            }
        }

        return entry * Dense.Diagonal([.. effects.Select(effect => effect > 0 ? 1 / Math.Sqrt(effect) : 0)]);
    }
}
