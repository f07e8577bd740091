using OxyPlot;
using RiskLqr.Formats;
using RiskLqr.Identification;

namespace RiskLqr.Simulation;

/// <summary>A page that shows each sensor beside its predictions, in the part of a log that was kept out.</summary>
internal static class IdentificationPage
{
    private const int HorizonsShown = 25;

    private static readonly Pen Measured = new("measured", Chart.Grey, MarkerType.None, Width: 2.6);
    private static readonly Pen Before = new("before the fit", "#e0701a", MarkerType.None, Dashes: [5, 3]);
    private static readonly Pen After = new("after the fit", "#1f7ae0", MarkerType.None);

    public static string Render(IdentifiedDesign identified)
    {
        Html html = Html.Page($"{identified.File.Name}: a risklqr identification")
            .Element("h1", identified.File.Name)
            .Element("p", IdentificationTables.Summary(identified), " class=\"headline\"");
        foreach (string warning in identified.Warnings)
        {
            html.Element("p", warning, " class=\"warning\"");
        }

        foreach ((string title, string[] headings, string[][] rows) in IdentificationTables.Of(identified))
        {
            html.Element("h2", title).Table(headings, rows);
        }

        return html.Element("h2", "Measured against predicted")
            .Figures(Enumerable.Range(0, identified.Log.Names.Count)
                .SelectMany(sensor => FiguresOf(identified, sensor)))
            .EndPage();
    }

    private static Figure[] FiguresOf(IdentifiedDesign identified, int sensor)
    {
        Validation validation = identified.Fit.Validation;
        int[] rows = [.. validation.Data.Rows];
        int shown = Math.Min(rows.Length, HorizonsShown * validation.Steps);
        double[] measured = validation.Data.Outputs[sensor];
        (double[] before, double[] after) = (validation.Before.Ahead[sensor], validation.After.Ahead[sensor]);
        string name = identified.Log.Names[sensor], unit = identified.File.Sensors[identified.Log.Sensors[sensor]].Unit;
        string axis = unit.Length == 0 ? name : $"{name} ({unit})";

        Chart values = new("time (s)", axis), errors = new("time (s)", axis);
        values.AddTrace(After, Points(k => measured[rows[k]] - after[k]));
        values.AddTrace(Before, Points(k => measured[rows[k]] - before[k]));
        values.AddTrace(Measured, Points(k => measured[rows[k]]));
        errors.AddTrace(After, Points(k => after[k]));
        errors.AddTrace(Before, Points(k => before[k]));
        string caption = $"Each point is predicted from the readings up to {IdentificationTables.Horizon(identified)} "
            + "earlier, and from the inputs.";
        return
        [
            new Figure($"sensor{sensor}", name, caption, values),
            new Figure($"error{sensor}", $"The error in {name}", "Measured less predicted.", errors),
        ];

        DataPoint[] Points(Func<int, double> value) => [.. Enumerable.Range(rows.Length - shown, shown)
            .Select(k => new DataPoint(rows[k] * identified.File.Plant.SampleTime, value(k)))];
    }
}
