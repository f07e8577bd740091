using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>The controllers that a comparison runs, in the order in which it shows them.</summary>
internal enum Role
{
    Firmware,

    /// <summary>The design's law with nothing rounded.</summary>
    Risk,
    Lqr,
    Leqg,
    ScaledLqr,
}

/// <summary>A controller in a comparison: its run, and what the design's model predicts for it per step.</summary>
/// <param name="Create">Makes the controller afresh, for another run on a true plant.</param>
internal sealed record ComparedController(
    Role Role, string Label, Func<DesignProblem, IController> Create, Prediction Prediction)
{
    /// <summary>Is set once the whole comparison is lined up.</summary>
    public SimulatedRun Run { get; init; } = null!;

    /// <summary>Null over a horizon.</summary>
    public Performance? SteadyState { get; init; }

    /// <summary>
    /// The size of the largest pole of its loop on the plant that it runs on, with no limits. Null over a horizon, and
    /// for a loop that is too large to tell.
    /// </summary>
    public double? SpectralRadius { get; init; }

    /// <summary>A mode that the design leaves alone has a pole at 1, which rounding can move a little.</summary>
    public bool IsUnstable => SpectralRadius > 1 + 1e-5;

    public bool IsBaseline => Role >= Role.Lqr;

    /// <summary>Its name in JSON and CSV.</summary>
    public string Key => Role switch
    {
        Role.Firmware => "firmware",
        Role.Risk => "risk",
        Role.Lqr => "lqr",
        Role.Leqg => "leqg",
        _ => "scaledLqr",
    };

    /// <summary>What was measured, once the run is over. Null if it diverged.</summary>
    public Score? Score => Run.HasDiverged ? null : new Score(
        Run.Cost,
        Run.Risk,
        Run.Penalty.Mean,
        Run.Penalty.StandardDeviation,
        Run.Penalty.Quantile(0.99),
        Run.Penalty.Max);

    /// <summary>A fresh run of this controller.</summary>
    public SimulatedRun Start(DesignProblem truth, SimulationPlan plan) => new(truth, Create(truth), plan);
}

/// <summary>Cost and risk per step, and then four figures of x'Qx.</summary>
internal sealed record Score(double Cost, double Risk, double Mean, double Std, double P99, double Max);

/// <summary>Figures per step that are exact for the design's own model. A horizon has no rms values.</summary>
internal sealed record Prediction(double Cost, double Risk, double[]? StateRms = null, double[]? InputRms = null)
{
    public static Prediction Of(Performance exact) => new(
        exact.Cost,
        exact.Risk,
        Rms(exact.StateMean, exact.StateCovariance),
        Rms(exact.InputMean, exact.InputCovariance));

    /// <summary>The state that adds most to x'Qx, or else the one with most weight.</summary>
    public static int LeadingState(DesignProblem problem, double[] stateRms)
    {
        Vector<double> weights = problem.Q.Diagonal();
        return Enumerable.Range(0, weights.Count).MaxBy(i => (weights[i] * stateRms[i] * stateRms[i], weights[i]));
    }

    private static double[] Rms(Vector<double> means, Matrix<double> covariance) =>
        [.. means.Select((mean, i) => Math.Sqrt((mean * mean) + Math.Max(0, covariance[i, i])))];
}
