using System.Text;
using System.Text.Json;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>The inputs that the firmware gave for rows of states, as CSV and as JSON.</summary>
/// <param name="inputs">By input and then by row.</param>
/// <param name="beyondLimits">The rows with a state beyond its limit.</param>
/// <param name="saturated">The rows in which an input or an output was at its limit.</param>
internal sealed class ReplayView(
    GainsFile gains, LogTable states, double[][] inputs, int beyondLimits, int saturated,
    CancellationToken cancellation) : IView
{
    private const int CharactersPerWrite = 1 << 15;

    public IReadOnlyList<string> Warnings
    {
        get
        {
            var warnings = new List<string>(states.Warnings);
            if (beyondLimits > 0)
            {
                warnings.Add(
                    $"{Share(beyondLimits)} a state was beyond its limit, and was taken as at it. "
                    + "An armed board would have stopped there.");
            }

            if (saturated > 0)
            {
                warnings.Add($"{Share(saturated)} the law asked for more than a limit allows, and was cut back.");
            }

            return warnings;
        }
    }

    private IEnumerable<string> Names => gains.Description.Inputs.Select(input => input.Name);

    public void Write(Terminal terminal)
    {
        var lines = new StringBuilder().Append(Csv.Header(Names.Select(Format.OneLine))).Append('\n');
        foreach (double[] row in Rows())
        {
            if (lines.Append(Csv.Row(row)).Append('\n').Length > CharactersPerWrite)
            {
                terminal.Output.Write(lines.ToString());
                lines.Clear();
            }
        }

        terminal.Output.Write(lines.ToString());
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStrings("inputs", Names);
        json.WriteNumber("count", states.Count);
        json.WriteNumber("skipped", states.Skipped);
        json.WriteNumber("beyondLimits", beyondLimits);
        json.WriteNumber("saturated", saturated);
        json.WriteMatrix("u", Rows());
    }

    private string Share(int rows) => $"In {rows:N0} of {Format.Count(states.Count, "row")}";

    private IEnumerable<double[]> Rows()
    {
        for (int row = 0; row < states.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return Array.ConvertAll(inputs, column => column[row]);
        }
    }
}
