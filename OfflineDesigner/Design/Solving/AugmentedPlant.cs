using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>
/// The plant with its added states, as the filter sees it: ξ⁺ = Aξ + Ee + what is known, and y = Cξ + v. Here e is
/// the disturbance's innovation. The delayed inputs are known, and so are not part of ξ.
/// </summary>
internal sealed class AugmentedPlant
{
    private readonly List<AddedState> _added = [];
    private readonly int _delayed;
    private Dense _entry;

    public AugmentedPlant(DesignProblem problem)
    {
        Problem = problem;
        Sensors = problem.Sensors;
        _delayed = Plant.Inputs * problem.InputDelay;
        (A, C, _entry) = (Plant.StateMatrix, Sensors.OutputMatrix, problem.Disturbance.Entry);
        for (int channel = 0; channel < _entry.Columns; channel++)
        {
            AddGust(channel);
        }

        foreach (int sensor in Sensors.Averaging)
        {
            AddLag(sensor);
        }

        if (problem.Integral is { } integral)
        {
            var loads = new SteadyLoads(problem, integral);
            double time = integral.Time ?? SteadyLoads.DefaultTime(problem);
            for (int i = 0; i < loads.Chosen.Count; i++)
            {
                int load = AddConstant(AddedStateKind.Load, i, loads.Chosen[i].Name, 0, time);
                A.SetBlock(0, load, loads.Chosen[i].Push);
            }
        }

        foreach ((int sensor, (double largest, double time)) in Sensors.Biases)
        {
            int bias = AddConstant(AddedStateKind.SensorBias, sensor, $"bias of {NameOf(sensor)}", largest, time);
            C[sensor, bias] = 1;
        }

        Covariance = problem.Disturbance.Source.Covariance.MappedBy(_entry);
    }

    public DesignProblem Problem { get; }

    public Plant Plant => Problem.Plant;

    public Measurement Sensors { get; }

    public Dense A { get; private set; }

    public Dense C { get; private set; }

    /// <summary>The covariance of Ee.</summary>
    public Dense Covariance { get; }

    public int States => A.Rows;

    public IReadOnlyList<AddedState> Added => _added;

    /// <summary>
    /// For each load and bias, which are the last states: the seconds in which the filter should find it.
    /// </summary>
    public List<double> LearningTimes { get; } = [];

    public int Constants => LearningTimes.Count;

    /// <summary>Makes room for the delayed inputs in a matrix that has a row for each entry of ξ.</summary>
    public Dense InLoopRows(Dense matrix)
    {
        int n = Plant.States;
        Dense result = matrix.Resized(n, matrix.Columns).Resized(States + _delayed, matrix.Columns);
        result.SetBlock(n + _delayed, 0, matrix.Block(n, 0, States - n, matrix.Columns));
        return result;
    }

    public Dense InLoopColumns(Dense matrix) => InLoopRows(matrix.Transposed()).Transposed();

    // δₖ = a₁δₖ₋₁ + … + aₚδₖ₋ₚ + eₖ and x⁺ = … + Gδₖ. The states are δₖ₋₁ to δₖ₋ₚ.
    private void AddGust(int channel)
    {
        Disturbance disturbance = Problem.Disturbance;
        double[] coefficients = disturbance.Memory[channel];
        Dense push = disturbance.Entry.Block(0, channel, Plant.States, 1);
        if (coefficients.Length == 0 || push.MaxAbs() == 0 || disturbance.Source.Covariance[channel, channel] == 0)
        {
            return;
        }

        int newest = States;
        double size = disturbance.LargestLikelyDeviation(channel);
        for (int age = 0; age < coefficients.Length; age++)
        {
            int state = Add(AddedStateKind.Gust, channel, $"gust{channel + 1}[k-{age + 1}]", size);
            A.SetBlock(0, state, coefficients[age] * push);
            A[newest, state] = coefficients[age];
            if (age > 0)
            {
                A[state, state - 1] = 1;
            }
        }

        _entry[newest, channel] = 1;
    }

    // y = cM xₖ + c(I − M)xₖ₋₁, and the state is the second term.
    private void AddLag(int sensor)
    {
        int state = Add(AddedStateKind.SensorLag, sensor, $"lag of {NameOf(sensor)}", 0);
        Dense row = Sensors.OutputMatrix.Block(sensor, 0, 1, Plant.States), present = row * Plant.WeightOfStepEnd();
        A.SetBlock(state, 0, row - present);
        C.SetBlock(sensor, 0, present);
        C[sensor, state] = 1;
    }

    private int AddConstant(AddedStateKind kind, int source, string name, double size, double learningTime)
    {
        int state = Add(kind, source, name, size);
        A[state, state] = 1;
        LearningTimes.Add(learningTime);
        return state;
    }

    private int Add(AddedStateKind kind, int source, string name, double size)
    {
        int state = States;
        if (state + _delayed == Plant.MaxStates)
        {
            throw new InvalidProblemException(
                ProblemPart.A,
                $"With its delayed inputs and added states, the loop has over {Plant.MaxStates} states.");
        }

        while (Plant.StateNames.Contains(name))
        {
            name += "'";
        }

        _added.Add(new AddedState(state + _delayed, kind, source, name, size));
        A = A.Resized(state + 1, state + 1);
        C = C.Resized(C.Rows, state + 1);
        _entry = _entry.Resized(state + 1, _entry.Columns);
        return state;
    }

    private string NameOf(int sensor) => Sensors.IsExact ? Plant.StateNames[sensor] : $"y{sensor + 1}";
}
