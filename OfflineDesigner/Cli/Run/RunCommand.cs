using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>`run`: arms a board, or watches it, and logs what it does.</summary>
internal sealed class RunCommand(Terminal terminal, CancellationToken cancellation)
{
    private const string StandardOutput = "-";

    private readonly Option<string> _port = PortOption.Create();
    private readonly VirtualOptions _options = new();
    private readonly Option<bool> _arm = new("--arm")
    {
        Description = "Arm the board: the motors will turn. Without it, the run only watches. With an "
            + "autopilot, it waits for the pilot to engage instead. Standard input takes the lines "
            + "'setpoint NAME=VALUE ...', 'measure VALUE ...', 'disarm' and 'stop' (emergency).",
    };

    private readonly Option<bool> _clearFault = new("--clear-fault") { Description = "Release a latched fault first." };
    private readonly Option<bool> _zeroEncoders = new("--zero-encoders")
    {
        Description = "Make the place where the robot stands the origin first.",
    };

    private readonly Option<string> _steps = new("--steps") { Description = "End after N ticks.", HelpName = "N" };
    private readonly Option<string> _seconds = new("--seconds")
    {
        Description = "End after T seconds of the board's time.",
        HelpName = "T",
    };

    private readonly Option<string> _log = new("--log")
    {
        Description = $"Write each tick to this CSV file, or to standard output for '{StandardOutput}'.",
        HelpName = "CSV",
    };

    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace a log that exists." };
    private readonly Option<string> _every = new("--every")
    {
        Description = "Record every Nth tick only. 'fit --design' needs them all.",
        HelpName = "N",
    };

    private readonly Option<string> _simulate = new("--simulate")
    {
        Description = "With --port virtual: the design file of the robot to simulate. By default its own gains run.",
        HelpName = "FILE",
    };

    private readonly Option<string> _gains = new("--gains")
    {
        Description = "With --port virtual: run this gains file, though the robot may differ from its design.",
        HelpName = "GAINS",
    };

    private readonly ExcitationFlags _excitation = new();

    public Command Create()
    {
        var command = new Command("run", "Arm a board, steer it, show it live and log it.")
        {
            _port, _arm, _clearFault, _zeroEncoders, _steps, _seconds, _log, _overwrite, _every,
            _simulate, _gains, _options.Slots, _options.Speed, _options.Seed, _options.Held,
        };
        Array.ForEach(_excitation.All, command.Add);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var plan = new RunPlan
        {
            Arms = parsed.GetValue(_arm),
            ClearsFault = parsed.GetValue(_clearFault),
            ZeroesEncoders = parsed.GetValue(_zeroEncoders),
            Steps = parsed.Count(_steps, 1) ?? long.MaxValue,
            Seconds = parsed.Positive(_seconds) ?? double.PositiveInfinity,
            TicksPerRecord = (int?)parsed.Count(_every, 1, int.MaxValue) ?? 1,
            Excitation = _excitation.Read(parsed, parsed.GetValue(_arm)),
        };
        string? name = parsed.GetValue(_port);
        bool isVirtual = PortOption.IsVirtual(
            parsed, name, _simulate, _gains, _options.Slots, _options.Speed, _options.Seed, _options.Held);
        CompiledDesign? design =
            parsed.GetValue(_simulate) is { } file ? CompiledDesign.Load(file, terminal.Warn) : null;
        string? logPath = parsed.GetValue(_log);
        string[] inputs = [.. design?.File.InputPaths ?? [], .. new[] { parsed.GetValue(_gains) }.OfType<string>()];
        using LogFile? logFile = logPath is null or StandardOutput
            ? null
            : new LogFile(logPath, parsed.GetValue(_overwrite), inputs);

        var notices = new Notices();
        using BoardClient client = PortOption.Connect(name!, isVirtual ? SetUp(parsed, design) : null, cancellation);
        var session = new RunSession(client, plan) { Tell = notices.Add };
        using RunLogWriter? writer = logPath is null
            ? null
            : new RunLogWriter(
                session.File,
                session.Orders,
                logFile is null ? terminal.Output.Write : logFile.Write,
                session.Excitation);
        RunEnd end = Attend(session, plan, writer, notices, logsToScreen: logPath == StandardOutput);
        return Report(session, plan, end, writer, logPath);
    }

    private VirtualSetup SetUp(ParseResult parsed, CompiledDesign? design) => parsed.GetValue(_gains) switch
    {
        null => _options.Running(parsed, design, gains: null),
        _ when parsed.GetValue(_options.Slots) is not null =>
            throw new MalformedInputException("--gains and --slots both say which gains run. Give one of them."),
        var path => _options.Running(parsed, design, StoredGains.Open(path).Gains),
    };

    /// <summary>
    /// Gives the terminal, the log and standard input a thread each, and keeps this one for the link.
    /// </summary>
    private RunEnd Attend(RunSession session, RunPlan plan, RunLogWriter? writer, Notices notices, bool logsToScreen)
    {
        if (!plan.Arms)
        {
            notices.Add("Watching only; give --arm to arm the board.");
        }

        var reading = new Thread(() =>
        {
            // A program that was steering the run has gone, and nothing else would end it.
            if (new InputLines(session.File, session.Orders, notices.Add).ReadAll(terminal.Input) && !plan.HasLimit)
            {
                session.Orders.Stop(RunEndKind.Finished, "The run has ended because its input was closed.");
            }
        })
        {
            IsBackground = true,
        };
        reading.Start();
        session.Record = tick => writer?.Add(tick);
        try
        {
            bool mayRedraw = terminal.IsInteractive && !(logsToScreen && terminal.ScreenWidth is not null);
            using var view = new LiveView(terminal.Error, mayRedraw, session, notices);
            return session.Run();
        }
        finally
        {
            writer?.Finish();
        }
    }

    private int Report(RunSession session, RunPlan plan, RunEnd end, RunLogWriter? writer, string? logPath)
    {
        TextWriter summary = logPath == StandardOutput ? terminal.Error : terminal.Output;
        if (session.Steps > 0)
        {
            string logged = writer is null ? "" : $", and logged {Format.Count(writer.Rows, "row")}"
                + (logPath == StandardOutput ? "" : $" to {logPath}");
            summary.WriteLine(Format.Printable(
                $"{(plan.Arms ? "Ran" : "Watched")} {session.File.Description.Name} "
                + $"for {Format.Count(session.Steps, "tick")} "
                + $"({Format.Number(session.Steps * session.File.SampleTime)} s){logged}."));
        }

        if (writer is { Failure: null } && (session.Steps / plan.TicksPerRecord) - writer.Rows is > 0 and var missing)
        {
            terminal.Warn(
                $"The log lacks {Format.Count(missing, "row")}, which the board had no time for or the line lost. "
                + $"The board counts {Format.Count(session.Status[StatusField.Overruns], "overrun")}. "
                + "Gaps show in the column 'tick'.");
        }

        if (end.Kind == RunEndKind.Failed || writer?.Failure is not null)
        {
            throw new ImpossibleJobException(end.Kind == RunEndKind.Failed ? end.Cause : writer!.Failure!);
        }

        summary.WriteLine(Format.Printable(
            session.Status.State == ArmState.Disarmed ? $"{end.Cause} The board is disarmed." : end.Cause));

        // Ctrl-C is how a run without a limit is meant to end.
        return end.Kind == RunEndKind.Interrupted && plan.HasLimit ? Failure.Interrupted : 0;
    }
}
