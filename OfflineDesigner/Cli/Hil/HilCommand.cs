using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>`hil`: tests a board against a simulated robot.</summary>
internal static class HilCommand
{
    private const int DefaultSteps = 1000;
    private const int MaxSteps = 10_000_000;
    private const double DefaultRealSeconds = 10;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        Argument<string> path = CommonOptions.DesignFile();
        Option<string> port = PortOption.Create($" Default: {PortOption.Virtual}.");
        var steps = new Option<string>("--steps")
        {
            Description = $"Armed steps to run. Default: {DefaultSteps}, and {DefaultRealSeconds} s in real time.",
            HelpName = "N",
        };
        var realTime = new Option<bool>("--real-time")
        {
            Description = "Also run on the board's own clock, and report latency, jitter and missed deadlines.",
        };
        var junit = new Option<string>("--junit") { Description = "Write the results as JUnit XML.", HelpName = "XML" };
        Option<string> seed = new VirtualOptions().Seed;
        Option<string> held = InitialStateOption.Create(
            "Hold the robot in this state until it is armed. Default: each position a little off zero.");
        Option<bool> json = CommonOptions.Json();
        var command = new Command("hil", "Test a board against a simulated robot.")
        {
            path, port, steps, realTime, seed, held, junit, json,
        };
        command.SetAction(parsed =>
        {
            var asked = (int?)parsed.Count(steps, 1, MaxSteps);
            CompiledDesign design = CompiledDesign.Load(parsed.GetRequiredValue(path), terminal.Warn);
            if (new TickEstimate(design.Gains.File.Gains).Warning is { } doubt)
            {
                terminal.Warn(doubt);
            }

            RobotModel model = VirtualOptions.ModelOf(design, parsed.Seed(seed));
            model = model with
            {
                Held = parsed.GetValue(held) is { } state
                    ? InitialStateOption.Read(state, design.File.Plant)
                    : HeldStart.For(model),
            };
            int? realSteps = parsed.GetValue(realTime)
                ? asked ?? (int)Math.Ceiling(DefaultRealSeconds / model.File.SampleTime)
                : null;
            using OutputFile? xml =
                parsed.GetValue(junit) is { } file ? OutputFile.Create(file, design.File.InputPaths) : null;
            string name = parsed.GetValue(port) ?? PortOption.Virtual;
            VirtualSetup? setup =
                PortOption.IsVirtual(parsed, name) ? new VirtualSetup { Chip = design.Robot.Chip } : null;

            using BoardClient client = PortOption.Connect(name, setup, cancellation);
            HilResults results;
            using (var bar = new ProgressBar(terminal, "Testing"))
            {
                results = new HilTest(client, model, bar).Run(asked ?? DefaultSteps, realSteps);
            }

            Report(terminal, new HilView(design.File.Name, client, results), xml, parsed.GetValue(json));
        });
        return command;
    }

    private static void Report(Terminal terminal, HilView view, OutputFile? xml, bool asJson)
    {
        if (xml is not null)
        {
            view.WriteJUnit(xml.Stream);
            xml.Commit();
        }

        terminal.Show(view, asJson);
        if (view.FirstFailure is { } failure)
        {
            throw new ImpossibleJobException($"The case '{failure.Name}' has failed. {failure.Detail}");
        }
    }
}
