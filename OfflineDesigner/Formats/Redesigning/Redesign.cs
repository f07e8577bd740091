using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Writes a run's disturbance as samples, and a copy of its design file that uses them.</summary>
internal sealed class Redesign
{
    private readonly DesignFile _original;
    private readonly string _logPath;
    private readonly bool _replaces;

    /// <summary>Refuses at once a place that would cost the user a file.</summary>
    /// <param name="target">The new design file, the samples if it ends in .csv, or a folder for both.</param>
    /// <param name="replaces">Whether files that exist may be replaced. Those that the fit reads never are.</param>
    public Redesign(DesignFile original, string logPath, string target, bool replaces)
    {
        (_original, _logPath, _replaces) = (original, logPath, replaces);
        if (Directory.Exists(target))
        {
            target = Path.Combine(target, Path.GetFileNameWithoutExtension(original.Path) + "-fitted.toml");
        }

        (DesignPath, SamplesPath) = target.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            ? (Path.ChangeExtension(target, ".toml"), target)
            : (target, Path.ChangeExtension(target, null) + "-samples.csv");
        foreach (string path in (string[])[DesignPath, SamplesPath])
        {
            DesignCopy.RequireFree(path, [logPath, .. original.InputPaths], replaces);
        }
    }

    public string DesignPath { get; }

    public string SamplesPath { get; }

    /// <returns>Warnings about what was written.</returns>
    public List<string> Write(RunFit fit)
    {
        List<string> warnings = [];
        Channels channels = fit.Recovery.Channels;
        double[][] samples = Samples(fit, warnings);
        IReadOnlyList<string> names = new RunLog([], channels.Names, []).States;
        string text = NewText(fit, names);

        using OutputFile design = OutputFile.Create(DesignPath);
        using OutputFile rows = OutputFile.Create(SamplesPath);
        rows.Text.WriteLine(Csv.Header(names));
        for (int row = 0; row < samples[0].Length; row++)
        {
            rows.Text.WriteLine(Csv.Row(samples.Select(column => column[row])));
        }

        design.Text.Write(text);
        rows.Commit(_replaces);
        design.Commit(_replaces);
        warnings.AddRange(DesignCopy.Check(DesignPath, _original, channels.G));
        return warnings;
    }

    // A design looks for a memory in the order of the rows, so that must hold the memory and not the filter's blur.
    private static double[][] Samples(RunFit fit, List<string> warnings)
    {
        Recovery found = fit.Recovery;
        if (found.Correction is null)
        {
            return found.HasMemory && fit.Residuals.Breaks.Length > 0 ? Played(found.Innovations) : found.Samples;
        }

        double[][] matched = Series.Shuffled(Matched(found.Innovations, found.Correction.Moments, warnings));
        return found.HasMemory ? Played(Series.Centred(matched)) : matched;

        double[][] Played(double[][] innovations) =>
            [.. found.Memory.Zip(innovations, (channel, column) => channel.Model.Play(column))];
    }

    private static double[][] Matched(double[][] estimates, FilterCorrection correction, List<string> warnings)
    {
        if (MomentMatching.Match(estimates, correction, degree: 4) is { } samples)
        {
            return samples;
        }

        warnings.Add("The samples have the corrected mean, covariance and third moments, but the fourth are too " +
            "uncertain to match. The gains for a given mu do not depend on them; the risk does.");
        return MomentMatching.Match(estimates, correction, degree: 3) ?? throw new ImpossibleJobException(
            "No samples have the corrected moments: the disturbance hardly stands out of the sensor noise. " +
            "Record for longer, or check the noise that the design assumes. The fit itself can still be shown.");
    }

    private string NewText(RunFit fit, IReadOnlyList<string> names)
    {
        string[] about = (fit.AreEstimates, fit.Recovery.Correction) switch
        {
            (false, _) => [],
            (true, null) => ["# They are the filter's corrections, sensor noise included, not the disturbance."],
            _ => ["# The rows have the moments and any memory that were found behind the filter, in a new order."],
        };
        return DesignText.ReplaceDisturbance(
            DesignCopy.TextAt(DesignPath, _original),
            keepsEnters: fit.Recovery.Channels.AreDesigns,
            [
                $"# Samples that risklqr fit recovered from {Format.OneLine(Path.GetFileName(_logPath))}.",
                .. about,
                .. fit.Recovery.Channels.AreDesigns ? [] : (string[])["enters = \"state\""],
                $"samples = {DesignText.Quote(Path.GetFileName(SamplesPath))}",
                $"columns = [{string.Join(", ", names.Select(DesignText.Quote))}]",
                .. fit.Recovery.HasMemory ? [DesignText.FittedMemory] : (string[])[],
            ]);
    }
}
