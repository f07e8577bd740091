using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.Cli.Tests;

public class RobotExampleTests
{
    private const string Omni = "omni-robot";
    private const string Drone = "drone-position";

    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    [Fact]
    public void The_omni_robots_model_follows_from_its_parameters_whatever_its_mass()
    {
        DesignFile file = Heavier(Omni);
        IReadOnlyDictionary<string, double> c = file.Parameters;
        double r = c["r"];

        // Built wheel by wheel, without the sums that the file's comment takes as known.
        Matrix<double> WheelRows(double last) => Build.DenseOfRowArrays(
            new[] { 60.0, 180, 300 }.Select(double.DegreesToRadians)
                .Select(a => new[] { -Math.Sin(a), Math.Cos(a), last }));
        Matrix<double> rims = WheelRows(c["L"]), volts = WheelRows(1), coupling = rims.Transpose() * rims;
        Matrix<double> inertia = Build.DenseOfDiagonalArray([c["mass"], c["mass"], c["inertia"]])
            + (c["Jw"] / (r * r) * coupling);
        double forcePerVolt = c["k"] / (c["Rm"] * r);
        Matrix<double> position = Build.Dense(6, 3, (i, j) => i == 2 * j ? 1 : 0);
        Matrix<double> speed = Build.Dense(6, 3, (i, j) => i == (2 * j) + 1 ? 1 : 0);
        Matrix<double> pushed = speed * inertia.Inverse();

        AssertModel(
            file,
            a: (position - (pushed * coupling * (forcePerVolt * c["k"] / r))) * speed.Transpose(),
            b: pushed * rims.Transpose() * volts * forcePerVolt,
            g: pushed);
        AssertClose(rims * position.Transpose(), file.Problem.Measurement!.C);
        AssertClose(volts / c["supply"], file.Robot!.Mixer!);
        Assert.All(
            file.Robot.Sensors,
            sensor => Assert.Equal(1, sensor.Scale!.Value * 3 * c["cycles"] / (Math.Tau * r), 1e-5));
    }

    [Fact]
    public void The_drones_model_follows_from_its_parameters_whatever_its_mass()
    {
        DesignFile file = Heavier(Drone);
        IReadOnlyDictionary<string, double> c = file.Parameters;
        static Matrix<double> BothAxes(double[,] axis) =>
            Build.DenseIdentity(2).KroneckerProduct(Build.DenseOfArray(axis));

        AssertModel(
            file,
            a: BothAxes(new[,] { { 0, 1, 0 }, { 0, -c["drag"] / c["mass"], c["g"] }, { 0, 0, -1 / c["lag"] } }),
            b: BothAxes(new[,] { { 0 }, { 0 }, { 1 / c["lag"] } }),
            g: BothAxes(new[,] { { 0 }, { 1 / c["mass"] }, { 0 } }));
        AssertClose(BothAxes(new[,] { { 500 / double.DegreesToRadians(c["full_stick"]) } }), file.Robot!.Mixer!);
    }

    [Theory]
    [InlineData(Omni)]
    [InlineData(Drone)]
    public void The_firmware_has_a_much_smaller_tail_than_plain_LQR(string example)
    {
        JsonElement flown = ToolRun.Of("simulate", PathOf(example), "--steps", "30000", "--json")
            .Succeeded().Json.At("controllers");

        Assert.InRange(flown.Number("firmware.penalty.p99") / flown.Number("lqr.penalty.p99"), 0.2, 0.6);
        Assert.InRange(flown.Number("firmware.penalty.max") / flown.Number("lqr.penalty.max"), 0.2, 0.8);
        Assert.Equal(1, flown.Number("firmware.cost") / flown.Number("risk.cost"), 0.01);
        Assert.Equal(0, flown.Number("firmware.saturatedSteps"));
    }

    [Theory]
    [InlineData(Omni)]
    [InlineData(Drone)]
    public void The_real_supervisor_stays_armed_for_hours_with_the_robot_driven_by_its_pins(string example)
    {
        const int Ticks = 400_000;
        const TestEvents Running = TestEvents.Measured | TestEvents.KeepAlive;
        CompiledDesign design = CompiledDesign.Load(PathOf(example));
        var robot = new SimulatedRobot(design.File.Problem, design.Robot, design.Gains.File, seed: 2);
        var bench = new TestBench(design.Gains.File.Gains);
        int[] step = new int[TestBench.StepHeaderWords + robot.Readings.Length];
        void Tick(TestEvents events)
        {
            step[1] = (int)events;
            robot.Readings.CopyTo(step.AsSpan(TestBench.StepHeaderWords));
            bench.Load(step, 0);
            bench.Controller.Tick(Reasons.None);
        }

        for (int tick = 0; tick <= design.Gains.File.Gains.SettleTicks; tick++)
        {
            Tick(Running);
            robot.Hold();
        }

        double squares = 0;
        for (int tick = 0; tick < Ticks; tick++)
        {
            Tick(tick == 0 ? Running | TestEvents.Arm : Running);
            robot.Step(bench.Pins.Duties, []);
            squares += robot.State[0] * robot.State[0];
        }

        double exact = design.Design.StateCovariance[0, 0] + Math.Pow(design.Design.StateMean[0], 2);
        Assert.Equal(
            (ArmState.ArmedByHost, Reasons.None),
            (bench.Controller.Supervisor.State, bench.Controller.Supervisor.LastFault));
        Assert.Equal(1, squares / Ticks / exact, 0.05);
    }

    private static string PathOf(string example) => Repository.PathOf($"examples/{example}.toml");

    private static DesignFile Heavier(string example) =>
        DesignFile.Load(PathOf(example)).With(new Dictionary<string, double> { ["mass"] = 4.1 });

    private static void AssertModel(DesignFile file, Matrix<double> a, Matrix<double> b, Matrix<double> g)
    {
        Plant derived = Plant.FromContinuous(a, b, file.Plant.SampleTime);
        AssertClose(derived.A, file.Plant.A);
        AssertClose(derived.B, file.Plant.B);
        AssertClose(derived.Discretize(g), file.Problem.Disturbance.G);
    }

    /// <summary>The files give six digits.</summary>
    private static void AssertClose(Matrix<double> expected, Matrix<double> actual) => Assert.All(
        expected.EnumerateIndexed(),
        entry => Assert.Equal(entry.Item3, actual[entry.Item1, entry.Item2], 1e-14 + (2e-6 * Math.Abs(entry.Item3))));
}
