using System.CommandLine;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>`export`: writes a gains file's controller as a C header.</summary>
internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> gains = CommonOptions.GainsFile();
        var output = new Option<string>("--out", "-o")
        {
            Description = "The header to write.",
            HelpName = "FILE.h",
            Required = true,
        };
        var prefix = new Option<string>("--prefix")
        {
            Description = "What every name in the header starts with, so that a program can hold several.",
            HelpName = "P",
            DefaultValueFactory = _ => CHeader.DefaultPrefix,
        };
        var command = new Command("export", "Write the controller as one header for C or C++.")
        {
            gains, output, prefix,
        };
        command.SetAction(parsed => Export(
            terminal,
            parsed.GetRequiredValue(gains),
            parsed.GetRequiredValue(output),
            parsed.GetRequiredValue(prefix)));
        return command;
    }

    private static void Export(Terminal terminal, string gainsPath, string headerPath, string typedPrefix)
    {
        // The underscore after the prefix is added in any case.
        string prefix = typedPrefix.TrimEnd('_');
        if (!CHeader.IsPrefix(prefix))
        {
            throw new MalformedInputException(
                $"--prefix '{typedPrefix}' cannot start a name in C. Begin with a letter from a to z, and go on with "
                + "letters, digits and single underscores.");
        }

        GainsFile gains = StoredGains.Open(gainsPath);
        using OutputFile header = OutputFile.Create(headerPath, gainsPath);
        header.Text.Write(new CHeader(gains).Text(prefix));
        header.Commit();
        string period = Format.Number(1000 * gains.SampleTime);
        terminal.Output.WriteLine(Format.Printable(
            $"Wrote {headerPath}. Call {prefix}_step or {prefix}_stepf every {period} ms.\n"
            + "It has no supervisor: your program must stop the motors on a fault. See the header's first lines."));
    }
}
