using System.CommandLine;
using RiskLqr.Formats;

namespace RiskLqr.Cli;

/// <summary>The command-line flags of <see cref="LogOptions"/>, the same on every command that reads a log.</summary>
internal sealed class LogFlags
{
    private readonly Option<string> _separator = new("--separator")
    {
        Description = "What separates the cells: comma, semicolon, tab, space or bar. Default: detected.",
        HelpName = "NAME",
    };

    private readonly Option<string> _decimalMark = new("--decimal")
    {
        Description = "The decimal mark: point or comma. Default: detected.",
        HelpName = "MARK",
    };

    private readonly Option<string> _headerLine = new("--header-line")
    {
        Description = "The line with the column names, or 0 for none. Default: detected.",
        HelpName = "N",
    };

    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The code page of a file that is not Unicode, such as windows-1250.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> _missing = new("--missing")
    {
        Description = "A number that stands for a missing value, such as -9999. May be repeated.",
        HelpName = "CODE",
    };

    private readonly Option<bool> _skipUnreadable = new("--skip-unreadable")
    {
        Description = "Go on even if many rows cannot be read for one and the same reason.",
    };

    public void AddTo(Command command)
    {
        Option[] options = [_separator, _decimalMark, _headerLine, _encoding, _missing, _skipUnreadable];
        foreach (Option option in options)
        {
            command.Options.Add(option);
        }
    }

    public LogOptions Read(ParseResult parsed) => new LogOptions
    {
        Spell = (key, value) => $"--{key.Replace('_', '-')} {value}",
        RefusesRepeatedLoss = !parsed.GetValue(_skipUnreadable),
    }.With(
        parsed.GetValue(_separator),
        parsed.GetValue(_decimalMark),
        (int?)parsed.Count(_headerLine, 0, int.MaxValue),
        parsed.GetValue(_encoding),
        parsed.GetValue(_missing)?.Select(code => NumberFlags.Read(_missing, code, "a number", double.IsFinite)));
}
