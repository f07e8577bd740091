using System.Text.Json;
using RiskLqr.Formats;
using RiskLqr.Identification;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>Prints fitted parameters, and how well they predict.</summary>
internal sealed class IdentifyView(IdentifiedDesign identified, string? designPath, string? reportPath) : IView
{
    public IReadOnlyList<string> Warnings => identified.Warnings;

    public void Write(Terminal terminal)
    {
        terminal.Output.WriteLine(IdentificationTables.Summary(identified) + "\n");
        foreach ((string title, string[] headings, string[][] rows) in IdentificationTables.Of(identified))
        {
            var table = new TextTable(title, headings);
            Array.ForEach(rows, row => table.Add(row));
            table.Write(terminal);
        }

        foreach (string path in new[] { designPath, reportPath }.OfType<string>())
        {
            terminal.Output.WriteLine(Format.Printable($"Wrote {path}."));
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        ParameterFit fit = identified.Fit;
        json.WriteNumber("count", fit.Data.Count);
        json.WriteObject("parameters", () =>
        {
            foreach ((string name, Estimate found) in identified.Names.Zip(fit.Estimates))
            {
                json.WriteObject(name, () =>
                {
                    json.WriteReal("value", found.Value);
                    json.WriteReal("low", found.Low);
                    json.WriteReal("high", found.High);
                    json.WriteReal("start", identified.File.Parameters[name]);
                });
            }
        });
        json.WriteObjects("confounded", identified.Confounded, group => json.WriteStrings("names", group));
        json.WriteReal("latenessSeconds", fit.LatenessSeconds);
        json.WriteObject("keptOut", () =>
        {
            json.WriteNumber("count", fit.Validation.Data.Count);
            json.WriteStrings("sensors", identified.Log.Names);
            json.WriteNumber("steps", fit.Validation.Steps);
            json.WriteObject("before", () => Write(json, fit.Validation.Before));
            json.WriteObject("after", () => Write(json, fit.Validation.After));
        });
        json.WriteString("designFile", designPath);
        json.WriteStrings("warnings", Warnings);
    }

    private static void Write(Utf8JsonWriter json, PredictionErrors errors)
    {
        json.WriteVector("oneStepRms", Series.Size(errors.OneStep));
        json.WriteVector("aheadRms", Series.Size(errors.Ahead));
    }
}
