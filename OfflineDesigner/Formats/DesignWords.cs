using System.Globalization;
using RiskLqr.Compiler;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Phrases about a design that the terminal and the report share.</summary>
internal static class DesignWords
{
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
