using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Phrases about a design that the terminal and the report share.</summary>
internal static class DesignWords
{
    public const string CostAndRisk = "Cost is what LQR makes small: the mean of the state's penalty x'Qx plus the "
        + "effort u'Ru. Risk is how far that penalty can jump in one step (its variance).";

    public const string LawTerms = "K is the feedback, and carries its own minus sign. The constant l leans away from "
        + "the disturbance's rare large values, and h cancels its mean.";

    public const string Budgets = "A budget binds if it holds the design back, and mu is then the price on risk that "
        + "just keeps it.";

    public const string PeakDemand = "The peak demand is what the law would ask for with every state at its limit. "
        + "It is often above the input's limit, where the board clamps it.";

    /// <summary>What a design is called in a heading: its name, or else that of its file.</summary>
    public static string Title(DesignFile file) => file.Name == "unnamed" ? Path.GetFileName(file.Path) : file.Name;

    /// <summary>A measured figure with its unit, if it has one.</summary>
    public static string Amount(double value, string unit) => $"{MeasuredFormat.Number(value)} {unit}".TrimEnd();

    /// <summary>A name with its unit in brackets, if it has one.</summary>
    public static string WithUnit(string name, string unit) => unit.Length == 0 ? name : $"{name} ({unit})";

    /// <summary>A law as rows of a table, with a cell for each input. Mere rounding error reads as 0.</summary>
    public static IEnumerable<string[]> LawRows(
        IReadOnlyList<string> states, Matrix<double> k, IEnumerable<double> l, IEnumerable<double> h)
    {
        Vector<double> floors = 1e-15 * k.RowNorms(double.PositiveInfinity);
        string[] Row(string name, IEnumerable<double> values) =>
            [name, .. values.Select((value, i) => Format.Number(Math.Abs(value) < floors[i] ? 0 : value))];

        return [.. states.Select((name, j) => Row($"K: {name}", k.Column(j))), Row("l", l), Row("h", h)];
    }

    /// <summary>What the states of a law stand for that are not the plant's own. Empty if there are none.</summary>
    public static string OtherStates(int delay, IEnumerable<AddedStateKind> added)
    {
        string[] kinds =
        [
            .. delay > 0 ? ["the inputs that are still on their way"] : Array.Empty<string>(),
            .. added.Distinct().Select(kind => kind switch
            {
                AddedStateKind.Gust => "the recent gusts",
                AddedStateKind.SensorLag => "the lag of a sensor",
                AddedStateKind.Load => "the steady loads",
                _ => "the bias of a sensor (y1 is the first sensor)",
            }),
        ];
        return kinds.Length == 0 ? "" : $"The further rows of K are for {Wording.List(kinds, "and")}.";
    }

    public static string Heading(string name, int states, int inputs, double sampleTime, int delay) =>
        $"{Format.OneLine(name)}: {Format.Count(states, "state")}, {Format.Count(inputs, "input")}, "
        + $"a step every {Format.Number(sampleTime)} s"
        + (delay > 0 ? $", inputs {Format.Count(delay, "step")} late" : "");

    /// <summary>Nothing for a design with several budgets, which have a multiplier each.</summary>
    public static string WithMu(double? mu) => mu is { } price ? $", with mu = {Format.Number(price)}" : "";

    public static string Range(Interval range) => Format.Number(-range.Min) == Format.Number(range.Max)
        ? "±" + Format.Number(range.Max)
        : $"{Format.Number(range.Min)} to {Format.Number(range.Max)}";

    public static string SizeAndCrc(GainsFile file) =>
        $"{Format.Count(file.ToBytes().Length, "byte")}, CRC {Crc(file.Gains.Crc)}";

    public static string Crc(int crc) => crc.ToString("X8", CultureInfo.InvariantCulture);
}
