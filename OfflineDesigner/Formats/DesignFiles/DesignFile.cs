using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>
/// A design file, read and checked (docs/design-file.md). Every refusal, whether the reader, the solver or the
/// compiler finds it, is a <see cref="RefusalException"/> that names the file, the line and the key.
/// </summary>
internal sealed class DesignFile
{
    public const int SizeLimitBytes = 16 << 20;

    private readonly ErrorLocator _locator;
    private readonly string _text;
    private readonly DataFiles _files;

    private DesignFile(
        string path, string text, DataFiles files, IReadOnlyDictionary<string, double> replacements, bool needsCost)
    {
        (_text, _files) = (text, files);
        var parameters = new Parameters();
        TomlValue document = TomlReader.Read(path, text, parameters);
        TomlTable root = document.Table(
            "name", "parameters", "plant", "cost", "disturbance", "risk", "horizon", "limits", "estimator",
            "integral", "setpoint", "devices", "sensors", "outputs", "mixer", "autopilot", "safety", "board");
        if (root["parameters"] is { } declared)
        {
            parameters.Read(declared, replacements);
        }

        var matrices = new MatrixReader(files, parameters);
        _locator = new ErrorLocator(document);

        Path = path;
        Parameters = parameters.Numbers;
        Name = root["name"] is { } name ? Names.Label(name) : "unnamed";
        Problem = _locator.Run(() => ProblemReader.Read(root, matrices, files, needsCost));
        StateUnits = Names.Units(root["plant"]!.Child("state_units"), Plant.States, "state");
        InputUnits = Names.Units(root["plant"]!.Child("input_units"), Plant.Inputs, "input");
        Horizon = root["horizon"] is { } horizon ? GoalReader.ReadHorizon(horizon, Plant, matrices) : null;
        Goal = _locator.Run(() => GoalReader.Read(root["risk"], Plant, Horizon, matrices));

        // The wiring is read even without limits, so that no mistyped key goes unseen.
        Robot wired = RobotReader.Read(root, Name, Problem, matrices) with
        {
            MoveLimits = SetpointReader.Read(root["setpoint"], Plant),
        };
        Robot = root["limits"] is { } limits ? LimitsReader.Read(limits, wired, Plant, StateUnits, InputUnits) : null;
        Sensors = wired.Sensors.Count > 0 ? wired.Sensors : LinkSensors(Problem.Sensors.IsExact
            ? Plant.StateNames.Zip(StateUnits)
            : Enumerable.Range(1, Problem.Sensors.Sensors).Select(number => ($"y{number}", "")));
        InputPaths = files.Paths;
        Warnings = [.. files.Warnings, .. _locator.Run(() => LikelySlips.In(root, this, wired).ToList())];
    }

    /// <summary>As the user gave it.</summary>
    public string Path { get; }

    public string Name { get; }

    /// <summary>The values under [parameters] that are single numbers, in the file's order.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    public DesignProblem Problem { get; }

    public Plant Plant => Problem.Plant;

    public RiskGoal Goal { get; }

    /// <summary>Null for the steady-state problem.</summary>
    public Horizon? Horizon { get; }

    /// <summary>Null if the file has no [limits].</summary>
    public Robot? Robot { get; }

    /// <summary>One for each measurement, named as in a run's log. They are there without [limits] too.</summary>
    public IReadOnlyList<Sensor> Sensors { get; }

    /// <summary>One for each of the plant's states; empty where none is given.</summary>
    public IReadOnlyList<string> StateUnits { get; }

    public IReadOnlyList<string> InputUnits { get; }

    /// <summary>The file itself and the files that it names, none of which a command may overwrite.</summary>
    public IReadOnlyList<string> InputPaths { get; }

    /// <summary>What the user should hear about the data, such as rows of samples that were skipped.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a file, and passes each of its <see cref="Warnings"/> to <paramref name="warn"/>.</summary>
    /// <param name="needsCost">False for a file that only describes a plant, and is never solved.</param>
    public static DesignFile Load(string path, Action<string>? warn = null, bool needsCost = true)
    {
        string text = TextFile.ReadAll(path, "design file", SizeLimitBytes);
        if (CodePageGuess.Warning(path, text) is { } doubt)
        {
            warn?.Invoke(doubt);
        }

        var file = new DesignFile(path, text, new DataFiles(path), new Dictionary<string, double>(), needsCost);
        foreach (string warning in file.Warnings)
        {
            warn?.Invoke(warning);
        }

        return file;
    }

    /// <summary>
    /// The file as it would read with other values for some <see cref="Parameters"/>. Nothing is read from disk again,
    /// and any thread may call it.
    /// </summary>
    public DesignFile With(IReadOnlyDictionary<string, double> parameters) =>
        new(Path, _text, _files.Again(), parameters, needsCost: false);

    /// <summary>The file's steady-state design. A file with a horizon is refused.</summary>
    public SteadyStateDesign SolveSteadyState() => Horizon is null
        ? Explaining(() => Designer.SteadyState(Problem, Goal))
        : throw _locator.Failure(
            "horizon",
            "the board runs steady-state gains only, and a horizon has other gains at every step. "
            + "Take [horizon] out to get steady-state gains.");

    /// <summary>The same, for a job that goes on to fixed point if there are limits.</summary>
    public SteadyStateDesign SolveForBoard() => _locator.Run(() =>
    {
        // The compiler would check this only after a solution that can take minutes at such sizes.
        if (Robot is not null && Horizon is null)
        {
            RobotCheck.RequireRoom(Plant.States + (Problem.InputDelay * Plant.Inputs), Plant.Inputs);
        }

        return SolveSteadyState();
    });

    /// <summary>The design over the file's horizon, which it must have.</summary>
    public HorizonDesign SolveHorizon(RiskGoal goal) =>
        _locator.Run(() => Designer.Horizon(Problem, goal, Horizon!.Steps, Horizon.InitialState));

    /// <summary>The robot, for a job that needs fixed point. A file without limits is refused.</summary>
    public Robot RequireRobot() => Robot ?? throw new ImpossibleJobException(
        $"{Path} has no [limits], and fixed point takes its scales from them. Add the range of each signal:\n"
        + $"    [limits]\n    state = [...]  # {string.Join(", ", Plant.StateNames.Take(12))}\n"
        + $"    input = [...]  # {string.Join(", ", Plant.InputNames.Take(12))}");

    /// <summary>A design of this file's plant in fixed point, with its proof.</summary>
    public CompiledGains Compile(SteadyStateDesign design) =>
        _locator.Run(() => GainsCompiler.Compile(design, RequireRobot()));

    /// <summary>Runs a call to the library or the compiler, and points its refusals at their keys.</summary>
    public T Explaining<T>(Func<T> work)
    {
        // Designing the filter first tells its refusals from the regulator's, which have the same kinds.
        try
        {
            _locator.Run(() => Problem.Loop, "estimator.C");
        }
        catch (ImpossibleJobException) when (Problem.Measurement is not null && Problem.Moments.W.Trace() == 0)
        {
            throw _locator.Failure("estimator", LikelySlips.FilterNeedsDisturbance);
        }

        return _locator.Run(work);
    }

    private static Sensor[] LinkSensors(IEnumerable<(string Name, string Unit)> named) =>
        [.. named.Select(each => new Sensor(each.Name, SensorKind.Link) { Unit = each.Unit })];
}
