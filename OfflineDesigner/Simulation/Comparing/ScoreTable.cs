using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>One figure by which controllers are compared. Less is better.</summary>
/// <param name="Predicted">Null where the formulas give none.</param>
internal sealed record Measure(string Name, string Unit, Func<SimulatedRun, double> Of, double? Predicted = null);

/// <summary>
/// The figures of a finished comparison as text, for the terminal and the report: a column for each controller, and
/// first the rows that are in the user's own units.
/// </summary>
internal sealed class ScoreTable
{
    public const string Legend = "The rms and the peak are distances from zero, and a 99 % figure is exceeded in one "
        + "step of a hundred. " + DesignWords.CostAndRisk;

    private const int MaxStates = 24;
    private const int MaxInputs = 12;

    /// <summary>A smaller effect of rounding gets no column.</summary>
    private const double RoundingThreshold = 0.02;

    private readonly Comparison _comparison;
    private readonly List<ComparedController> _columns;
    private readonly List<Measure> _measures;

    public ScoreTable(Comparison comparison)
    {
        _comparison = comparison;
        DesignFile file = comparison.File;
        Prediction predicted = comparison.Subject.Prediction;
        int lead = comparison.LeadingState;
        Measure StateRms(int i) => new(
            $"{file.Plant.StateNames[i]} rms", file.StateUnits[i], run => run.States.Rms[i], predicted.StateRms?[i]);
        Measure InputRms(int i) => new(
            $"{file.Plant.InputNames[i]} rms", file.InputUnits[i], run => run.Inputs.Rms[i], predicted.InputRms?[i]);

        (string name, string unit) = (file.Plant.StateNames[lead], file.StateUnits[lead]);
        Measure[] leading =
        [
            StateRms(lead),
            new($"{name} 99 %", unit, run => run.Distance.Quantile(0.99)),
            new($"{name} peak", unit, run => run.States.Peak[lead]),
        ];
        Measure[] overall =
        [
            new("cost", "", run => run.Cost, predicted.Cost),
            new("risk", "", run => run.Risk, predicted.Risk),
            new("x'Qx mean", "", run => run.Penalty.Mean),
            new("x'Qx 99 %", "", run => run.Penalty.Quantile(0.99)),
        ];
        (SimulatedRun own, SimulatedRun ideal) = (comparison.Subject.Run, comparison.Unrounded.Run);
        ShowsUnrounded = comparison.Gains is not null
            && !comparison.HasRunAway(comparison.Unrounded)
            && (comparison.HasRunAway(comparison.Subject)
                || Math.Max(Mismatch(own.Cost, ideal.Cost), Mismatch(own.Risk, ideal.Risk)) > RoundingThreshold);
        _columns = [comparison.Subject, .. ShowsUnrounded ? new[] { comparison.Unrounded } : [], .. comparison.Rivals];
        (leading, overall) = (WithoutRepeats(leading), WithoutRepeats(overall));
        Contested = [.. leading, .. overall];
        _measures =
        [
            .. leading,
            .. Enumerable.Range(0, Math.Min(file.Plant.States, MaxStates)).Where(i => i != lead).Select(StateRms),
            .. Enumerable.Range(0, Math.Min(file.Plant.Inputs, MaxInputs)).Select(InputRms),
            .. overall,
        ];
    }

    /// <summary>The rows on which a baseline can win: not the states and inputs that merely serve the others.</summary>
    public IReadOnlyList<Measure> Contested { get; }

    /// <summary>Whether the firmware's whole counts change its figures enough to show the law without them.</summary>
    public bool ShowsUnrounded { get; }

    /// <summary>False if no controller held the robot, or nothing moved it.</summary>
    public bool HasFigures => _columns.Exists(compared => !_comparison.HasRunAway(compared))
        && (_comparison.IsDisturbed || !_comparison.StartsAtZero);

    public IReadOnlyList<string> Headings => Row("", "predicted", compared => compared.Label);

    public IEnumerable<IReadOnlyList<string>> Rows => _measures.Select((measure, index) => Row(
        DesignWords.WithUnit(measure.Name, measure.Unit),
        measure.Predicted is { } predicted ? MeasuredFormat.Number(predicted) : "",
        compared => !_comparison.HasRunAway(compared) ? MeasuredFormat.Number(measure.Of(compared.Run))
            : index == 0 ? "ran away"
            : ""));

    /// <summary>How far a figure lies from another, as a share of that one.</summary>
    public static double Mismatch(double value, double reference) =>
        reference > 0 ? Math.Abs((value / reference) - 1) : 0;

    /// <summary>With a free input the mean penalty is the cost, and a row that says so again tells nothing.</summary>
    private Measure[] WithoutRepeats(Measure[] measures) => [.. measures.DistinctBy(measure =>
        string.Join(' ', _columns.Select(compared => MeasuredFormat.Number(measure.Of(compared.Run)))))];

    private string[] Row(string name, string predicted, Func<ComparedController, string> cell) =>
        [name, cell(_columns[0]), predicted, .. _columns.Skip(1).Select(cell)];
}
