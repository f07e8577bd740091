using System.CommandLine;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>`simulate`: runs a design through the firmware's code, beside its baselines.</summary>
internal sealed class SimulateCommand
{
    private const long MaxSteps = 1_000_000_000_000;
    private const long MaxCsvSteps = 10_000_000;

    private readonly Argument<string> _path = CommonOptions.DesignFile();
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<string> _truth =
        Text("--truth", "FILE", "Run on the plant and the disturbance of this other design file.");
    private readonly Option<string> _steps =
        Text("--steps", "N", "Run so many steps, such as 5000 or 1e6. [default: 100000, or a record's length]");
    private readonly Option<string> _seed = Text("--seed", "S", "Choose the noise by a whole number.", "1");
    private readonly Option<string> _report = Text("--report", "HTML", "Write a self-contained page of plots.");
    private readonly Option<string> _plot = Text("--plot", "SVG", "Plot how often the state's penalty is large.");
    private readonly Option<string> _timePlot =
        Text("--time-plot", "SVG", "Plot the table's first state over a typical stretch of the run.");
    private readonly Option<string> _csv = Text("--csv", "FILE", "Write every step as a run log.");
    private readonly Option<string> _start = InitialStateOption.Create("Start from this state instead of zero.");
    private readonly Option<string> _leqgShare =
        Text("--leqg", "SHARE", "Set the LEQG baseline's caution, as a share of the greatest.", "0.95");

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var self = new SimulateCommand();
        var command = new Command("simulate", "Run a design through the firmware, beside LQR and LEQG.")
        {
            self._path, self._truth, self._steps, self._seed, self._start, self._report, self._plot, self._timePlot,
            self._csv, self._leqgShare, self._json,
        };
        command.SetAction(parsed => self.Run(parsed, terminal, cancellation));
        return command;
    }

    private static Option<string> Text(string name, string helpName, string description, string? preset = null) =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            DefaultValueFactory = preset is null ? null : _ => preset,
        };

    private void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        DesignFile file = Interruption.Abandonable(
            () => DesignFile.Load(parsed.GetRequiredValue(_path), terminal.Warn), cancellation);
        DesignFile? truth = parsed.GetValue(_truth) is { } other
            ? Interruption.Abandonable(() => DesignFile.Load(other, terminal.Warn, needsCost: false), cancellation)
            : null;
        SimulationSettings settings = ReadSettings(parsed, file) with { TruthFile = truth };
        using var outputs = new SimulationOutputs(
            [.. file.InputPaths, .. truth?.InputPaths ?? []],
            parsed.GetValue(_report),
            parsed.GetValue(_plot),
            parsed.GetValue(_timePlot),
            parsed.GetValue(_csv));
        Comparison comparison;
        using (var bar = new ProgressBar(terminal, "Designing"))
        {
            comparison = Interruption.Abandonable(() => new Comparison(file, settings), bar, cancellation);
        }

        outputs.RunAndWrite(comparison, terminal, cancellation);
        terminal.Show(new ComparisonView(comparison, outputs.Paths), parsed.GetValue(_json));
    }

    private SimulationSettings ReadSettings(ParseResult parsed, DesignFile file)
    {
        bool writesCsv = parsed.GetValue(_csv) is not null;
        var plan = new SimulationPlan
        {
            InitialState = parsed.GetValue(_start) is { } state ? ReadInitialState(state, file) : [],
            RecordedSteps = writesCsv ? long.MaxValue : 0,
        };
        return new SimulationSettings(
            writesCsv ? parsed.Count(_steps, 1, MaxCsvSteps, " with --csv") : parsed.Count(_steps, 1, MaxSteps),
            parsed.Seed(_seed)!.Value,
            parsed.Number(_leqgShare, "a number above 0 and below 1", share => share is > 0 and < 1)!.Value,
            plan);
    }

    private static double[] ReadInitialState(string text, DesignFile file) => file.Horizon is null
        ? InitialStateOption.Read(text, file.Plant)
        : throw new MalformedInputException(
            "--x0 does not go with a horizon, which is designed for its own x0. Set that in [horizon].");
}
