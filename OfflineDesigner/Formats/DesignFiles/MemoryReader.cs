using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using RiskLqr.Design;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads the keys of [disturbance] that say how long it lasts: memory, and the samples' sample_time.</summary>
internal static class MemoryReader
{
    private const string Fit = "fit";
    private const int MinRowsToFit = 20;

    // Raw wind at 20 Hz leaves some 3 % of its variance to the innovations, and a smoothed log a hundredth of that.
    private const double SmoothedThreshold = 1e-3;

    /// <summary>A disturbance that is given by its distribution, with its memory if it has one.</summary>
    public static Disturbance Apply(Disturbance fresh, TomlTable table, Plant plant) => table["memory"] switch
    {
        null => fresh,
        { Content: Fit } memory =>
            throw memory.Mistake("only samples have an order to fit a memory to. Give the memory in seconds."),
        var memory => ErrorLocator.On(memory, () => fresh.WithMemory(plant.SampleTime, Times(memory, fresh))),
    };

    /// <param name="room">The states that the board has left for gusts.</param>
    public static Disturbance FromSamples(
        Matrix<double> g, LogTable samples, TomlTable table, Plant plant, int room, List<string> warnings)
    {
        if (table["memory"] is not { } memory)
        {
            table.Forbid("this key goes with memory, without which the order of the rows is not used.", "sample_time");
            Disturbance independent = Disturbance.FromSampleColumns(g, samples.Columns);
            if (samples.Columns.Any(MemoryFit.IsCorrelated))
            {
                warnings.Add(
                    $"{table["samples"]!.Place}: the samples are correlated in time, but without a memory each is "
                    + "taken as a fresh draw, and the real errors can be many times those predicted. Add memory = "
                    + "\"fit\" under [disturbance], with sample_time if the rows are not one step of the plant apart.");
            }

            return independent;
        }

        (double[][] record, IReadOnlyList<int> gaps) = AtPlantRate(samples, table["sample_time"], plant);
        Disturbance disturbance = memory.Content is Fit
            ? Fitted(g, record, gaps, memory, room, warnings)
            : Apply(Disturbance.FromSampleColumns(g, record), table, plant);
        return disturbance.WithRecord(record);
    }

    private static double[] Times(TomlValue memory, Disturbance fresh)
    {
        const string Allowed = "seconds, 0 or more; a list of them; or \"fit\"";
        if (memory.IsText && memory.Text().Trim().ToUpperInvariant() is "FIT" or "AUTO")
        {
            throw memory.Expected(Allowed);
        }

        TomlValue given = memory.Evaluated();
        IEnumerable<TomlValue> times = given.IsList ? given.Items(fresh.Entry.Columns, "channel") : [given];
        return [.. times.Select(time => time.Number(Allowed, seconds => seconds >= 0))];
    }

    private static Disturbance Fitted(
        Matrix<double> g, double[][] record, IReadOnlyList<int> gaps, TomlValue memory, int room, List<string> warnings)
    {
        int maxOrder = Math.Clamp(room / record.Length, 1, MemoryFit.MaxOrder);
        MemoryFit fit = record[0].Length >= MinRowsToFit ? MemoryFit.Of(record, gaps, maxOrder) : throw memory.Mistake(
            $"a fit needs at least {MinRowsToFit} steps of the plant, and the samples cover {record[0].Length}. "
            + "Record for longer, or give the memory in seconds.");
        if (fit.Channels.Where((channel, i) => channel.Order > 1
            && fit.Residuals[i].Variance() < SmoothedThreshold * record[i].Variance()).Any())
        {
            warnings.Add(
                $"{memory.Place}: each sample can be foreseen almost exactly from those before it, as in a log that "
                + "was smoothed, interpolated or computed. The design will rely on that, with thin margins and "
                + "predictions that are too low. Use the raw samples, or give the memory in seconds.");
        }

        return Disturbance.FromAutoregression(
            g,
            [.. fit.Channels.Select(channel => channel.Mean)],
            [.. fit.Channels.Select(channel => channel.Coefficients)],
            fit.Residuals);
    }

    private static (double[][] Columns, IReadOnlyList<int> Gaps) AtPlantRate(
        LogTable samples, TomlValue? sampleTime, Plant plant)
    {
        double rowsPerStep = plant.SampleTime / (sampleTime?.Positive() ?? plant.SampleTime);
        double steps = Resampling.Steps(samples.Count, rowsPerStep);
        return sampleTime is null ? (samples.Columns, samples.Gaps)
            : steps is >= 1 and <= Resampling.MaxSteps ? (
                Array.ConvertAll(samples.Columns, column => Resampling.MeansOverSteps(column, rowsPerStep)),
                [.. samples.Gaps.Select(row => (int)Math.Round(row / rowsPerStep)).Distinct()])
            : throw sampleTime.Mistake(
                $"the samples then cover {Format.Exact(steps)} steps of the plant; they must cover from 1 to "
                + $"{Resampling.MaxSteps}. This is the time from one row to the next, in seconds.");
    }
}
