using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Compiler.Tests;

/// <summary>
/// The firmware's arithmetic around a true plant, which is stepped by hand and need not be the design's.
/// </summary>
internal sealed class ClosedLoop
{
    private readonly Matrix<double> _sensors;
    private readonly Queue<Vector<double>> _onTheirWay = [];

    public ClosedLoop(DesignProblem problem, double[] stateLimits, double[] inputLimits, params MoveLimit[] moves)
    {
        Plant plant = Truth = problem.Plant;
        Signal[] Named(IReadOnlyList<string> names, double[] limits) =>
            [.. names.Zip(limits, (name, limit) => new Signal(name, "", new Interval(-limit, limit)))];
        var robot = new Robot("", Named(plant.StateNames, stateLimits), Named(plant.InputNames, inputLimits));
        File = GainsCompiler.Compile(Sample.Solve(problem, 0), robot with { MoveLimits = moves }).File;
        (Board, Planner) = (new PhysicalChain(File), new SetpointPlanner(File));
        Order = Planner.Origin;
        State = Load = Vector<double>.Build.Dense(plant.States);
        _sensors = problem.Sensors.C;
        for (int age = 0; age < problem.InputDelay; age++)
        {
            _onTheirWay.Enqueue(Vector<double>.Build.Dense(plant.Inputs));
        }
    }

    public GainsFile File { get; }

    public PhysicalChain Board { get; }

    public SetpointPlanner Planner { get; }

    public SetpointOrder Order { get; private set; }

    public Plant Truth { get; set; }

    /// <summary>Added to the state at every step.</summary>
    public Vector<double> Load { get; set; }

    public Vector<double> State { get; private set; }

    public double[] Reference =>
        Board.Chain.Setpoint.AxisSignals is { } signals ? Planner.Reference(signals) : [.. Order.States];

    public void Set(params (string Name, double Value)[] named)
    {
        Order = Planner.Plan(
            Order, named.ToDictionary(x => File.PlantStates.ToList().FindIndex(s => s.Name == x.Name), x => x.Value));
        Assert.Equal(Outcome.Done, Order.Message == Message.Drive
            ? Board.Chain.Setpoint.Drive(Order.Words, 0)
            : Board.Chain.Setpoint.MoveTo(Order.Words, 0));
    }

    /// <returns>The state that each tick saw, and that tick's setpoint.</returns>
    public List<(Vector<double> State, double[] Reference)> Run(double seconds)
    {
        var ticks = new List<(Vector<double>, double[])>();
        for (int step = 0; step < Math.Round(seconds / Truth.SampleTime); step++)
        {
            _onTheirWay.Enqueue(Board.Step(_sensors * State));
            ticks.Add((State, Reference));
            State = (Truth.A * State) + (Truth.B * _onTheirWay.Dequeue()) + Load;
        }

        return ticks;
    }
}
