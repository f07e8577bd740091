using RiskLqr.Compiler;
using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.BoardLink.Tests;

/// <summary>The omni robot in its loop, with its own knocks, and with encoders that are whole or broken.</summary>
public sealed class BrokenEncoderTests
{
    private const TestEvents Alive = TestEvents.KeepAlive | TestEvents.Measured;
    private const int StuckTicks = 25;

    private static readonly CompiledDesign Omni = CompiledDesign.Load(Repository.PathOf("examples/omni-robot.toml"));
    private static readonly GainsFile File = Omni.Gains.File;

    private readonly TestBench _bench = new(File.Gains);
    private readonly SimulatedRobot _robot = new(Omni.File.Problem, Omni.Robot, File, seed: 3);

    public BrokenEncoderTests()
    {
        for (int tick = 0; tick <= File.Gains.SettleTicks; tick++)
        {
            Tick(Alive, _robot.Readings.ToArray());
        }

        Tick(Alive | TestEvents.Arm, _robot.Readings.ToArray());
        Assert.True(Supervisor.IsArmed);
    }

    private Supervisor Supervisor => _bench.Controller.Supervisor;

    [Theory]
    [InlineData(0, 0.2)]
    [InlineData(1, -0.2)]
    [InlineData(2, 0.2)]
    public void With_wire_A_broken_a_move_ends_when_the_stuck_time_is_up(int wheel, double y)
    {
        MoveTo(0, y * 2);

        Assert.InRange(TicksUntilStop(wheel, EncoderWire.A), StuckTicks, StuckTicks + 10);
        Assert.Equal(Reasons.StuckSensor, Supervisor.LastFault & ~Reasons.CountFlickers);
        Assert.Equal(wheel, Supervisor.FaultySensor);
    }

    [Theory]
    [InlineData(0, 0.2)]
    [InlineData(0, -0.2)]
    [InlineData(1, 0.2)]
    [InlineData(1, -0.2)]
    [InlineData(2, 0)]
    public void With_wire_B_broken_the_wheel_is_stopped_soon_after_it_is_driven_backwards(int wheel, double y)
    {
        MoveTo(0, y);

        Assert.InRange(TicksUntilStop(wheel, EncoderWire.B), StuckTicks, 8 * StuckTicks);
        Assert.Equal(Reasons.StuckSensor | Reasons.CountsBackwards, Supervisor.LastFault);
        Assert.Equal(wheel, Supervisor.FaultySensor);
    }

    /// <summary>On the floor it falls before the stuck time is up, so here its wheels turn freely on a stand.</summary>
    [Theory]
    [InlineData(0, (int)EncoderWire.A, (int)Reasons.CountFlickers)]
    [InlineData(1, (int)EncoderWire.B, (int)Reasons.CountsBackwards)]
    public void The_balancers_encoders_are_watched_too(int wheel, int wire, int detail)
    {
        Gains gains = CompiledDesign.Load(Repository.PathOf("examples/balancer.toml")).Gains.File.Gains;
        var chain = new SignalChain(gains);
        var guard = new SensorGuard(gains.Wiring, chain);
        var encoder = new BrokenEncoder((EncoderWire)wire, 0);
        Array.Fill(chain.Commands, -OutputBinding.FullDuty / 2);
        Reasons found = Reasons.None;
        int ticks = 0;
        while (found == Reasons.None && ++ticks < 100)
        {
            int[] readings = [-31 * ticks, -31 * ticks, 0, 0];
            encoder.Follow(readings[wheel]);
            readings[wheel] = encoder.Count;
            found = guard.Check(readings, isArmed: true);
        }

        Assert.Equal((StuckTicks, Reasons.StuckSensor | (Reasons)detail, wheel), (ticks, found, guard.Culprit));
    }

    [Fact]
    public void Ten_minutes_of_kicks_and_sudden_reversals_raise_no_alarm()
    {
        var random = new Random(1);
        for (int tick = 0; tick < 30_000 && Supervisor.IsArmed; tick++)
        {
            if (random.Next(60) == 0)
            {
                MoveTo(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            }

            if (random.Next(40) == 0)
            {
                _robot.Push(1 + (2 * random.Next(2)), random.NextDouble() - 0.5);
            }

            Tick(Alive, _robot.Readings.ToArray());
        }

        Assert.Equal(Reasons.None, Supervisor.LastFault);
    }

    private void MoveTo(double x, double y) => Assert.Equal(
        Outcome.Done, _bench.Controller.MoveSetpoint([File.StateCounts(0, x), 0, File.StateCounts(2, y), 0, 0, 0], 0));

    private int TicksUntilStop(int wheel, EncoderWire wire)
    {
        var encoder = new BrokenEncoder(wire, _robot.Readings[wheel]);
        int ticks = 0;
        for (; ticks < 1000 && Supervisor.IsArmed; ticks++)
        {
            int[] readings = _robot.Readings.ToArray();
            encoder.Follow(readings[wheel]);
            readings[wheel] = encoder.Count;
            Tick(Alive, readings);
        }

        return ticks;
    }

    private void Tick(TestEvents events, int[] readings)
    {
        _bench.Load([0, (int)events, .. readings], 0);
        _bench.Controller.Tick(Reasons.None);
        if (Supervisor.IsArmed)
        {
            _robot.Step(_bench.Pins.Duties, []);
        }
    }
}
