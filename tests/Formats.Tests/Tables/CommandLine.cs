namespace RiskLqr.Formats.Tests;

/// <summary>Reads logs as a command does.</summary>
internal static class CommandLine
{
    public static LogOptions Options { get; } = new()
    {
        Spell = (key, value) => $"--{key.Replace('_', '-')} {value}",
        RefusesRepeatedLoss = true,
    };
}
