using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>A design's stability margins beside plain LQR's, in the words of the terminal and the report.</summary>
/// <param name="lqr">Plain LQR's law, or null if there is none.</param>
internal sealed class MarginTable(SteadyStateDesign design, AffineLaw? lqr)
{
    public const string Title = "Stability margins of the whole loop, one input at a time";

    public const string Note = "The margins say how far each input may differ from the model, in strength, phase or "
        + "delay, before the loop turns unstable. They include any filter and delay.";

    private readonly IReadOnlyList<InputMargins>? _lqr =
        lqr is null || design.Mu == 0 ? null : Designer.Margins(design.Problem, lqr);

    public static IReadOnlyList<string> Headings { get; } =
        ["input", "controller", "stable for gains", "phase margin", "delay margin"];

    /// <summary>Null for a loop that is too large.</summary>
    public IReadOnlyList<InputMargins>? Design { get; } = Designer.Margins(design.Problem, design.Law);

    public IReadOnlyList<InputMargins>? Lqr => design.Mu == 0 ? Design : _lqr;

    public IReadOnlyList<string> Inputs => design.Problem.Plant.InputNames;

    public IEnumerable<string[]> Rows => (Design ?? []).SelectMany(IEnumerable<string[]> (margins, i) =>
        _lqr is null ? [Row(Inputs[i], "this design", margins)]
        : Row("", "", margins).SequenceEqual(Row("", "", _lqr[i])) ? [Row(Inputs[i], "both", margins)]
        : [Row(Inputs[i], "this design", margins), Row(Inputs[i], "plain LQR", _lqr[i])]);

    public IReadOnlyList<string> Warnings => Design is null
        ? ["The stability margins are left out, because a loop with so many states and inputs would take minutes."]
        : Thin(Design) is [_, ..] thin ? [Warning(Design, thin)] : [];

    private static int[] Thin(IReadOnlyList<InputMargins> margins) =>
        [.. Enumerable.Range(0, margins.Count).Where(i => margins[i].IsThin)];

    private static string[] Row(string input, string controller, InputMargins margins) =>
    [
        input,
        controller,
        Gains(margins),
        margins.PhaseDegrees is { } degrees ? Format.Number(degrees, 3) + "°" : "any",
        margins.DelaySeconds switch
        {
            null => "any",
            < 0.9995 and double seconds => Format.Number(1000 * seconds, 3) + " ms",
            double seconds => Format.Number(seconds, 4) + " s",
        },
    ];

    private static string Gains(InputMargins margins) =>
        $"×{Factor(margins.GainDown ?? 0)} {(margins.GainUp is { } up ? "to ×" + Factor(up) : "and above")}";

    // With enough digits to tell a bound from 1.
    private static string Factor(double factor) =>
        Format.Number(factor, factor < 999 ? 3 - (int)Math.Log10(Math.Clamp(Math.Abs(factor - 1), 1e-12, 1)) : 6);

    private string Warning(IReadOnlyList<InputMargins> margins, int[] thin)
    {
        int worst = thin.MinBy(i => margins[i].PhaseDegrees ?? 180);
        string[] row = Row(Inputs[worst], "", margins[worst]);
        string others = thin.Length > 1 ? $" and {Format.Count(thin.Length - 1, "other input")}" : "";
        string phase = margins[worst].PhaseDegrees is null ? "" : $", and its phase margin is {row[3]}";
        string advice = _lqr is not null && !_lqr[worst].IsThin
            ? $"Plain LQR is stable for {Gains(_lqr[worst])}: lower mu or loosen the budget to get some of that back."
            : $"Try a larger R, a shorter sample time or less delay.{AdviceOnFilter()}";
        return $"The stability margins of {Inputs[worst]}{others} are thin: the loop is stable for {row[2]} of "
            + $"{Inputs[worst]}'s gain{phase}. A model that is a little wrong can make it oscillate. {advice}";
    }

    // Without added states, exact sensors would give LQR's own margins. With them, a quick filter adds gain.
    private string AdviceOnFilter()
    {
        DesignProblem problem = design.Problem;
        bool hasGusts = problem.Loop.AddedStates.Any(state => state.Kind == AddedStateKind.Gust);
        string slower = problem.Sensors.IsExact
            ? "an [estimator] that gives the sensors' noise"
            : "a larger noise under [estimator]";
        return (problem.Integral is null ? "" : " A longer time under [integral] may help.") + (hasGusts
            ? $" The filter takes an error in the model for a gust, and {slower} makes it answer more gently."
            : problem.Sensors.IsExact ? "" : " More exact sensors may help too.");
    }
}
