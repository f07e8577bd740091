using RiskLqr.Formats;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>The result of an identification as text, the same for the terminal and for the page.</summary>
internal static class IdentificationTables
{
    public static string Summary(IdentifiedDesign identified) =>
        $"Fitted {Format.Count(identified.Names.Count, "parameter")} "
        + $"to {Format.Count(identified.Fit.Data.Count, "row")} "
        + $"({Format.Number(identified.Fit.Data.Count * identified.File.Plant.SampleTime, 3)} s) of "
        + $"{Format.Count(identified.Log.Names.Count, "sensor")}.";

    public static string Horizon(IdentifiedDesign identified) =>
        $"{Format.Number(identified.Fit.Validation.Steps * identified.File.Plant.SampleTime, 3)} s";

    public static (string Title, string[] Headings, string[][] Rows)[] Of(IdentifiedDesign identified)
    {
        Validation validation = identified.Fit.Validation;
        double[][] errors = [.. new[]
            {
                validation.Before.OneStep, validation.After.OneStep, validation.Before.Ahead, validation.After.Ahead,
            }.Select(series => Series.Size(series).ToArray())];
        return
        [
            ("Parameters",
                ["", "was", "found", "95 % from", "to"],
                [.. identified.Names.Zip(identified.Fit.Estimates, (name, found) => (string[])
                    [name, Format.Number(identified.File.Parameters[name]), .. Cells(found)])]),
            ("Prediction errors (rms) in the last quarter of the log, from a fit to the rest",
                ["", "1 step, before", "after", $"{Horizon(identified)}, before", "after"],
                [.. identified.Log.Names.Select((name, i) => (string[])
                    [name, .. errors.Select(sizes => Format.Number(sizes[i], 3))])]),
        ];
    }

    private static string[] Cells(Estimate found) =>
        Uncertainty.IsFree(found) ? [Format.Number(found.Value, 4), "unbounded", "unbounded"] : found.Cells();
}
