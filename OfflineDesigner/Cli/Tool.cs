using System.CommandLine;

namespace RiskLqr.Cli;

/// <summary>The whole tool, apart from its process: arguments in, exit code out.</summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            ParseResult parsed = Parse(args, terminal, cancellation);
            Usage.Check(parsed, args);
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            });
        }
        catch (Exception exception)
        {
            return Failure.Report(exception, terminal.Error);
        }
    }

    public static Command[] Commands(Terminal terminal, CancellationToken cancellation) =>
    [
        InitCommand.Create(terminal),
        DesignCommand.Create(terminal, cancellation),
        SweepCommand.Create(terminal, cancellation),
        SimulateCommand.Create(terminal, cancellation),
        InspectCommand.Create(terminal),
        ReplayCommand.Create(terminal, cancellation),
            ExportCommand.Create(terminal),
        FitCommand.Create(terminal, cancellation),
        new IdentifyCommand(terminal, cancellation).Create(),
        FlashCommand.Create(terminal, cancellation),
        BoardCommand.Create(terminal, cancellation),
        UploadCommand.Create(terminal, cancellation),
        StatusCommand.Create(terminal, cancellation),
        new RunCommand(terminal, cancellation).Create(),
        new CheckCommand(terminal, cancellation).Create(),
        HilCommand.Create(terminal, cancellation),
    ];

    private static ParseResult Parse(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var root = new RootCommand("Designs risk-constrained LQR controllers and runs them on an ESP32.");
        foreach (Command command in Commands(terminal, cancellation))
        {
            root.Add(command);
        }

        // With response files off, a file or column name may begin with @.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        return root.Parse(args.Length == 0 ? ["--help"] : args, configuration);
    }
}
