using System.Text.Json;
using RiskLqr.Identification;

namespace RiskLqr.Cli;

/// <summary>Prints how long each column or channel lasts, and what is new in each of its steps.</summary>
/// <param name="sampleTime">The seconds from one row to the next, if they are known.</param>
/// <param name="assumed">What a design assumed, if there is one.</param>
internal sealed class MemoryView(
    SampleFit fit, IReadOnlyList<ChannelMemory> memory, double? sampleTime,
    IReadOnlyList<AssumedMoments>? assumed = null)
{
    public void Write(Terminal terminal)
    {
        if (memory.All(channel => channel.Model.Order == 0) && assumed?.Any(each => each.MemoryInSteps != 0) != true)
        {
            terminal.Output.WriteLine("No memory was found: each row is as good as a fresh draw.\n");
            return;
        }

        string unit = sampleTime is null ? "rows" : "s";
        var table = new TextTable("Memory", ["", .. fit.Columns.Select(column => column.Name)]);
        Add(
            $"correlation falls to 1/e in ({unit})",
            memory.Select(each => each.Model.MemoryInRows * (sampleTime ?? 1)));
        if (assumed is not null)
        {
            Add($"assumed ({unit})", assumed.Select(each => each.MemoryInSteps * (sampleTime ?? 1)));
        }

        Add("order of the autoregression", memory.Select(each => (double)each.Model.Order));
        Add("variance of the innovation", memory.Select(each => each.Variance));
        Add("its skewness", memory.Select(each => each.Skewness));
        table.Write(terminal);

        void Add(string label, IEnumerable<double> values) =>
            table.Add([label, .. values.Select(value => Estimate.Number(value, 3))]);
    }

    public void Write(Utf8JsonWriter json) => json.WriteObjects("memory", memory, channel =>
    {
        json.WriteReal("rows", channel.Model.MemoryInRows);
        json.WriteReal("seconds", channel.Model.MemoryInRows * sampleTime);
        json.WriteVector("coefficients", channel.Model.Coefficients);
        json.WriteObject("innovation", () =>
        {
            json.WriteReal("variance", channel.Variance);
            json.WriteReal("skewness", channel.Skewness);
        });
    });
}
