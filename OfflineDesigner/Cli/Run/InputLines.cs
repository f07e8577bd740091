using System.Globalization;
using System.Text;
using RiskLqr.BoardLink;
using RiskLqr.Compiler;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>
/// Turns the lines of a run's standard input into orders. A bad line is reported and changes nothing.
/// </summary>
internal sealed class InputLines(GainsFile file, RunOrders orders, Action<string> tell)
{
    public const int LongestLine = 4096;

    private static readonly string[] Words = ["setpoint", "measure", "stop", "disarm"];

    private readonly IReadOnlyList<ScaledSignal> _linkSensors =
        [.. file.Description.Sensors.Where((_, i) => file.Gains.Wiring.Sensors[i].Kind == SensorKind.Link)];

    /// <summary>Reads to the end of the input, and returns whether it held anything.</summary>
    public bool ReadAll(TextReader input)
    {
        var line = new StringBuilder();
        bool hasContent = false;
        long number = 1;
        for (int last = 0, next = 0; next >= 0; last = next)
        {
            next = Read(input);
            if (next is not ('\n' or '\r' or < 0))
            {
                // Only the start of an endless line is kept.
                line.Append((char)next, line.Length <= LongestLine ? 1 : 0);
            }
            else if (next != '\n' || last != '\r')
            {
                hasContent |= line.Length > 0;
                Obey(line.ToString(), number++);
                line.Clear();
            }
        }

        return hasContent;
    }

    private static int Read(TextReader input)
    {
        try
        {
            return input.Read();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // As under nohup, where standard input cannot be read at all.
            return -1;
        }
    }

    /// <summary>In a hurry, a stop may be typed right behind a line that was only begun.</summary>
    private static bool IsStop(string item) =>
        item.TrimEnd('!').Length == 0 || item.TrimEnd('!').EndsWith("stop", StringComparison.OrdinalIgnoreCase);

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new FormatException(
                $"{Wording.Quote(text)} is not a finite number. Use a decimal point, and spaces between numbers.");

    /// <summary>Either a number for each signal in order, or name=number for some of them.</summary>
    private static Dictionary<int, double> Values(string[] items, IReadOnlyList<ScaledSignal> signals, bool needsAll)
    {
        List<string> names = [.. signals.Select(signal => signal.Name)];
        bool isNamed = items.Length > 0 && items.All(item => item.Contains('='));
        if (items.Length != names.Count && (needsAll || !isNamed))
        {
            throw new FormatException(
                $"It needs {Format.Count(names.Count, "number")} ({string.Join(", ", names)}), or name=number for "
                + (needsAll ? "each of them." : "some of them."));
        }

        var values = new Dictionary<int, double>();
        foreach (string item in items)
        {
            int split = isNamed ? item.LastIndexOf('=') : -1;
            int index = isNamed ? names.IndexOf(item[..split]) : values.Count;
            if (index < 0 || !values.TryAdd(index, Number(item[(split + 1)..])))
            {
                throw new FormatException(Wording.Quote(item.AsSpan(0, split))
                    + (index < 0 ? $" is not among {string.Join(", ", names)}." : " is given twice."));
            }
        }

        return values;
    }

    private void Obey(string line, long number)
    {
        string[] items =
        [
            .. line.Split('#')[0].Replace('\uFEFF', ' ').Split((char[]?)null)
                .Select(item => item.TrimEnd(',', ';'))
                .Where(item => item.Length > 0),
        ];
        try
        {
            if (items.Length > 0)
            {
                Obey(items[0], items[1..], isCut: line.Length > LongestLine);
            }
        }
        catch (FormatException mistake)
        {
            tell($"warning: Line {number} of the input is ignored. {mistake.Message}");
        }
    }

    private void Obey(string word, string[] items, bool isCut)
    {
        switch (word.ToUpperInvariant())
        {
            case var _ when IsStop(word) || IsStop(items.LastOrDefault(word)):
                orders.EmergencyStop();
                break;
            case "DISARM" or "QUIT":
                orders.Stop(RunEndKind.Finished, "Standard input has ended the run.");
                break;
            case var _ when isCut:
                throw new FormatException($"It is longer than {LongestLine} characters.");
            case "SETPOINT":
                orders.Move(Values(items, file.PlantStates, needsAll: false));
                break;
            case "MEASURE" when _linkSensors.Count == 0:
                throw new FormatException("These gains take no measurement over the link.");
            case "MEASURE":
                Dictionary<int, double> values = Values(items, _linkSensors, needsAll: true);
                orders.Measure([.. _linkSensors.Select((sensor, i) => sensor.Scale.ToCounts(values[i]))]);
                break;
            default:
                throw new FormatException(
                    $"{Wording.Quote(word)} is not one of {string.Join(", ", Words)}."
                    + Suggestion.DidYouMean(word, Words));
        }
    }
}
