using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>The controllers that `simulate` compares, in the order in which it shows them.</summary>
internal enum Role
{
    Firmware,

    /// <summary>The design's law in doubles.</summary>
    Risk,
    Lqr,
    Leqg,
    ScaledLqr,
}

/// <summary>A controller in a comparison: its flight, and what the theory says of it per step.</summary>
internal sealed record ComparedController(Role Role, string Label, SimulatedRun Run, double ExactCost, double ExactRisk)
{
    /// <summary>Null over a horizon.</summary>
    public Performance? SteadyState { get; init; }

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

    /// <summary>What was measured, once the flight is over. Null if it diverged.</summary>
    public Score? Score => Run.HasDiverged ? null : new Score(
        Run.Cost,
        Run.Risk,
        Run.Penalty.Mean,
        Run.Penalty.StandardDeviation,
        Run.Penalty.Quantile(0.99),
        Run.Penalty.Max);
}

/// <summary>Cost and risk per step, and then four figures of x'Qx.</summary>
internal sealed record Score(double Cost, double Risk, double Mean, double Std, double P99, double Max);
