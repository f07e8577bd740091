namespace RiskLqr.Design;

/// <summary>The argument that an <see cref="InvalidProblemException"/> is about.</summary>
public enum ProblemPart
{
    /// <summary>The state matrix.</summary>
    A,

    /// <summary>The input matrix.</summary>
    B,

    /// <summary>The sample time.</summary>
    SampleTime,

    /// <summary>The names of the states.</summary>
    StateNames,

    /// <summary>The names of the inputs.</summary>
    InputNames,

    /// <summary>The cost's state weight.</summary>
    Q,

    /// <summary>The cost's input weight.</summary>
    R,

    /// <summary>The risk's state weight, of the problem or of one budget.</summary>
    Qc,

    /// <summary>The matrix through which the disturbance enters.</summary>
    G,

    /// <summary>The disturbance's channels, or a parameter of one.</summary>
    Channels,

    /// <summary>The atoms of a joint discrete law.</summary>
    Atoms,

    /// <summary>The probabilities of a discrete law, or the weights of a mixture.</summary>
    Probabilities,

    /// <summary>The measured disturbances.</summary>
    Samples,

    /// <summary>The multiplier μ.</summary>
    Mu,

    /// <summary>A budget.</summary>
    Budget,

    /// <summary>A budget given as a share of plain LQR's risk.</summary>
    BudgetRatio,

    /// <summary>The list of named budgets.</summary>
    Budgets,

    /// <summary>The budgets of a horizon's stages.</summary>
    StageBudgets,

    /// <summary>The length of the horizon.</summary>
    Steps,

    /// <summary>The state at which the horizon starts.</summary>
    InitialState,

    /// <summary>The measurement matrix.</summary>
    C,

    /// <summary>The covariance of the sensor noise.</summary>
    SensorNoise,

    /// <summary>The input delay.</summary>
    InputDelay,

    /// <summary>A law given for evaluation.</summary>
    Law,

    /// <summary>A setting of a frontier or a baseline.</summary>
    Setting,

    /// <summary>The disturbance's memory.</summary>
    Memory,

    /// <summary>The states under integral action.</summary>
    IntegralStates,

    /// <summary>The time that integral action should take.</summary>
    IntegralTime,
}
