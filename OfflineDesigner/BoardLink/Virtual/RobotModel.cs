using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.BoardLink;

/// <summary>What it takes to simulate a design file's robot.</summary>
/// <param name="File">The design file's own gains.</param>
internal sealed record RobotModel(DesignProblem Problem, Robot Robot, GainsFile File, ulong Seed)
{
    /// <summary>The state in which the robot is held while the board is not armed. Empty for zero.</summary>
    public IReadOnlyList<double> Held { get; init; } = [];

    /// <summary>
    /// Whether other gains can drive this robot: the same rate, signals, kinds of sensor and outputs.
    /// </summary>
    public bool Fits(Gains other)
    {
        Gains own = File.Gains;
        return (own.PeriodMicros, own.PlantStates, own.Law.Length)
                == (other.PeriodMicros, other.PlantStates, other.Law.Length)
            && own.Wiring.Sensors.Select(sensor => sensor.Kind)
                .SequenceEqual(other.Wiring.Sensors.Select(sensor => sensor.Kind))
            && own.Wiring.Outputs.Select(Driver).SequenceEqual(other.Wiring.Outputs.Select(Driver));

        // One driver serves for both kinds of decay.
        static (OutputKind, int, int) Driver(OutputBinding output) => (
            output.Kind == OutputKind.SlowDecayBridge ? OutputKind.FastDecayBridge : output.Kind,
            output.ChannelCount,
            output.Hertz);
    }

    /// <param name="run">Each run meets other noise, and the same whenever the seed is the same.</param>
    public SimulatedRobot Build(GainsFile gains, int run = 0)
    {
        // A chip counts as it was built to, whatever the gains believe. Only a host asks the gains for their scale.
        Scale[] scales = [.. gains.Gains.Wiring.Sensors.Select((sensor, i) =>
            (sensor.Kind == SensorKind.Link ? gains : File).Description.Sensors[i].Scale)];
        var robot = new SimulatedRobot(Problem, Robot, gains, Seed + (ulong)run, scales);
        robot.HoldAt(Held);
        return robot;
    }
}
