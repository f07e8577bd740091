namespace RiskLqr.Compiler;

/// <summary>
/// The part of a gains file that gives its counts their meaning. The board stores it and never reads it.
/// </summary>
/// <param name="Mu">Null if the design had several budgets.</param>
/// <param name="States">With the delayed inputs, if any, after the plant's own states.</param>
/// <param name="ErrorBounds">The proven bound on each input's error, in its units.</param>
internal sealed record Description(
    string Name,
    double? Mu,
    IReadOnlyList<ScaledSignal> States,
    IReadOnlyList<ScaledSignal> Inputs,
    IReadOnlyList<ScaledSignal> Sensors,
    IReadOnlyList<string> Outputs,
    IReadOnlyList<double> ErrorBounds)
{
    /// <summary>Null if the gains have no motion.</summary>
    public MotionNote? Motion { get; init; }
}

internal sealed record ScaledSignal(string Name, string Unit, Scale Scale);
