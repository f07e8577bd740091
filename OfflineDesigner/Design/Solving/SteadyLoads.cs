using RiskLqr.Design.Numerics;
using static RiskLqr.Design.IntegralAction;

namespace RiskLqr.Design.Solving;

/// <summary>
/// Chooses the constant loads that give integral action. With as many constants as independent measurements, the
/// filter's innovation vanishes wherever the loop comes to rest, however wrong the model is. The measured states then
/// equal their estimates, which the law holds at their setpoints.
/// </summary>
internal sealed class SteadyLoads
{
    private const int MinDefaultSamples = 30;
    private const int MaxDefaultSamples = 300;
    private const double MaxDefaultSeconds = 10;
    private const double RoundingOfOne = 1e-14;

    private readonly Plant _plant;

    // I − A, B and C, with each state measured by its natural size and each row of C of unit size.
    private readonly Dense _drift;
    private readonly Dense _b;
    private readonly Dense _c;

    public SteadyLoads(DesignProblem problem, IntegralAction integral)
    {
        Measurement sensors = problem.Sensors;
        _plant = problem.Plant;
        int n = _plant.States;
        double[] scales = StateScales.Of(problem);
        Dense grow = Dense.Diagonal(scales), shrink = Dense.Diagonal(Array.ConvertAll(scales, scale => 1 / scale));
        _drift = shrink * (Dense.Identity(n) - _plant.StateMatrix) * grow;
        for (int i = 0; i < n; i++)
        {
            _drift[i, i] = Math.Abs(_drift[i, i]) < RoundingOfOne ? 0 : _drift[i, i];
        }

        _b = UnitRows((shrink * _plant.InputMatrix).Transposed()).Transposed();
        RequireSteerable(integral.States);

        // A sensor with an unknown bias says nothing about a state at rest.
        int[] trusted = [.. sensors.Used.Where(sensor => !sensors.Biases.ContainsKey(sensor))];
        _c = UnitRows(Selection.Of(trusted, sensors.Sensors) * sensors.OutputMatrix * grow);

        // The sensors can find a load if [I − A; C]x = [load; 0] has no solution.
        var explained = new GrowingBasis();
        Dense atRest = _drift.Transposed().Beside(_c.Transposed()).Transposed();
        Dense Padded(Dense push) => push.Resized(atRest.Rows, 1);
        foreach (Dense column in Columns(atRest))
        {
            explained.Add(column);
        }

        // Loads that push as the inputs do come first: they are the commonest, and stand for errors of gain too.
        for (int input = 0; input < _plant.Inputs; input++)
        {
            if (explained.Add(Padded(_b.Block(0, input, n, 1))))
            {
                Chosen.Add(($"load on {_plant.InputNames[input]}", _plant.InputMatrix.Block(0, input, n, 1)));
            }
        }

        Dense[] units = Columns(Dense.Identity(n));
        for (int count = Chosen.Count; count < n; count++)
        {
            int state = Enumerable.Range(0, n).MaxBy(i => Math.Round(explained.Novelty(Padded(units[i])), 9));
            if (!explained.Add(Padded(units[state])))
            {
                break;
            }

            Chosen.Add(($"drift of {_plant.StateNames[state]}", _plant.SampleTime * units[state]));
        }

        var measured = new GrowingBasis();
        foreach (Dense row in Columns(_c.Transposed()))
        {
            measured.Add(row);
        }

        UnmeasuredStates =
            [.. integral.States.Where(i => measured.Novelty(units[i]) > 0).Select(i => _plant.StateNames[i])];
    }

    /// <summary>Each load's name, and what one unit of it adds to the state in a step.</summary>
    public List<(string Name, Dense Push)> Chosen { get; } = [];

    /// <summary>The named states that no combination of the sensors gives.</summary>
    public IReadOnlyList<string> UnmeasuredStates { get; }

    /// <summary>
    /// As long as plain LQR's slowest mode takes to settle. Faster integral action would cost margin.
    /// </summary>
    public static double DefaultTime(DesignProblem problem)
    {
        double samples = MinDefaultSamples;
        try
        {
            var plain = new DesignProblem(problem.Plant, problem.Q, problem.R, inputDelay: problem.InputDelay);
            samples = Math.Max(samples, -FilterGain.TimeConstants / Math.Log(Baselines.Lqr(plain).Poles[0].Magnitude));
        }
        catch (ImpossibleDesignException)
        {
            // The design itself will meet the same obstacle, and report it, or a risk's weight will remove it.
        }

        // A mode much slower than this is most likely one that nobody waits for.
        double step = problem.Plant.SampleTime;
        return Math.Min(samples * step, Math.Clamp(MaxDefaultSeconds, MaxDefaultSamples * step, MaxSamples * step));
    }

    private static Dense[] Columns(Dense matrix) =>
        [.. Enumerable.Range(0, matrix.Columns).Select(j => matrix.Block(0, j, matrix.Rows, 1))];

    private static Dense UnitRows(Dense matrix) => Dense.Diagonal(
        [.. Columns(matrix.Transposed()).Select(row => row.MaxAbs() > 0 ? 1 / row.MaxAbs() : 0)]) * matrix;

    // Any load can be answered if [I − A, B; H, 0] has independent rows, where H picks the named states.
    private void RequireSteerable(IReadOnlyList<int> states)
    {
        Dense balance = _drift.Beside(_b).Transposed();
        var rows = new GrowingBasis();
        foreach (Dense row in Columns(balance))
        {
            rows.Add(row);
        }

        Dense[] units = Columns(Dense.Identity(balance.Rows));
        int[] free = [.. Enumerable.Range(0, _plant.States).Where(i => rows.Novelty(units[i]) > 0)];
        string Names(IEnumerable<int> chosen) => Refusals.List([.. chosen.Select(i => _plant.StateNames[i])]);
        foreach (int state in states.Where(state => !rows.Add(units[state])))
        {
            string advice = free.Contains(state)
                ? $"apart from {Names(states.TakeWhile(other => other != state))}. Leave one of them out"
                : free.Length == 0 ? "at rest, nor any other state. Check A and B"
                : $"at rest. Name one that they can, such as the position for a speed: {Names(free)}";
            throw new InvalidProblemException(
                ProblemPart.IntegralStates, $"The inputs cannot choose the value of {Names([state])} {advice}.");
        }
    }
}
