using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>`check`: nudges a new robot's outputs, and says whether it is wired as its design file says.</summary>
internal sealed class CheckCommand(Terminal terminal, CancellationToken cancellation)
{
    private static readonly TimeSpan PauseForRobot = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PauseForHands = TimeSpan.FromSeconds(3);

    private readonly Argument<string> _file = CommonOptions.DesignFile();
    private readonly Option<string> _port = PortOption.Create();
    private readonly VirtualOptions _options = new();
    private readonly Option<bool> _yes = new("--yes") { Description = "Do not ask first. The motors will turn." };
    private readonly Option<bool> _clearFault = new("--clear-fault") { Description = "Release a latched fault first." };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<string> _level = new("--level")
    {
        Description = $"The largest nudge, as a share of half an output's range. Default: {NudgePlan.DefaultShare}.",
        HelpName = "SHARE",
    };

    private readonly Option<string> _simulate = new("--simulate")
    {
        Description = "With --port virtual: the design file of the robot as it is really wired. Default: FILE.",
        HelpName = "OTHER",
    };

    public Command Create()
    {
        var command = new Command("check", "Nudge each output, and check the wiring against the model.")
        {
            _file, _port, _level, _yes, _clearFault, _json, _simulate, _options.Speed, _options.Seed,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string? port = parsed.GetValue(_port);
        bool isVirtual = PortOption.IsVirtual(parsed, port, _simulate, _options.Speed, _options.Seed);
        double share = ExcitationFlags.Share(parsed, _level) ?? NudgePlan.DefaultShare;
        CompiledDesign design = CompiledDesign.Load(parsed.GetRequiredValue(_file), terminal.Warn);
        var plan = new NudgePlan(design, share);
        var notices = new Notices();
        var check = new BringUpCheck(design, plan)
        {
            Tell = notices.Add,
            Pause = isVirtual ? TimeSpan.Zero : plan.Falls ? PauseForHands : PauseForRobot,
            ClearsFault = parsed.GetValue(_clearFault),
        };

        using BoardClient client = PortOption.Connect(port!, isVirtual ? SetUp(parsed, design) : null, cancellation);
        check.RequireItsGains(client);
        Explain(design, plan);
        if (!parsed.GetValue(_yes))
        {
            Ask();
        }

        var lines = new InputLines(design.Gains.File, check.Orders, notices.Add);
        new Thread(() => lines.ReadAll(terminal.Input)) { IsBackground = true }.Start();
        BringUpResult result;
        using (new Timer(_ => Print(notices), null, TimeSpan.Zero, TimeSpan.FromMilliseconds(50)))
        {
            result = check.Run(client);
        }

        Print(notices);
        if (result.Stop?.Kind == RunEndKind.Interrupted)
        {
            throw new OperationCanceledException();
        }

        if (result.Stop is null || result.Diagnosis.Findings.Count > 0)
        {
            terminal.Show(new CheckView(result), parsed.GetValue(_json));
        }

        return result.HasPassed ? 0 : throw new ImpossibleJobException(
            result.Stop is { } stop ? $"The check did not get to its end. {stop.Cause}"
            : result.Diagnosis.Findings.Count > 0
                ? "The wiring does not agree with the model. Mend it, and check again."
            : "The check could not confirm the wiring.");
    }

    private VirtualSetup SetUp(ParseResult parsed, CompiledDesign design)
    {
        CompiledDesign robot =
            parsed.GetValue(_simulate) is { } path ? CompiledDesign.Load(path, terminal.Warn) : design;
        return _options.Running(parsed, robot, design.Gains.File.Gains);
    }

    private void Explain(CompiledDesign design, NudgePlan plan)
    {
        IEnumerable<string> nudges = design.Gains.File.Description.Outputs.Select(
            (name, i) => $"{name} at {Format.Percent(plan.Share(i))}");
        terminal.Error.WriteLine(Format.Printable(
            $"This check arms the board and drives one output at a time: {Wording.List(nudges, "and")}.\n"
            + $"Each gets {BringUpCheck.MinRounds} to {BringUpCheck.MaxRounds} nudges, which go to and fro for "
            + $"{Format.Number(plan.Seconds, 2)} s. The controller is off throughout, and holds nothing up or in "
            + "place.\n"
            + (plan.Falls
                ? "This robot falls by itself. Stand it upright between your hands or in slack strings, so that it "
                    + "can tip a little and no further, and set it upright again in the pause after each nudge.\n"
                : "The robot must be free to move as it does at work, with room around it. Keep clear of it. A drone "
                    + "must be hovering under a pilot who is ready to take over.\n")
            + "Ctrl-C or the line 'stop' ends the check at once."));
    }

    private void Ask()
    {
        terminal.Error.Write("Type yes to begin: ");
        string? answer = Task.Run(terminal.Input.ReadLine).WaitAsync(cancellation).GetAwaiter().GetResult();
        if (!"yes".Equals(answer?.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            throw new ImpossibleJobException("Nothing was moved. Answer yes, or give --yes in a script.");
        }
    }

    private void Print(Notices notices)
    {
        lock (notices)
        {
            notices.WriteTo(terminal.Error);
        }
    }
}
