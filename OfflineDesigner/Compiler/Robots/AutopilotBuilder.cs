using RiskLqr.Shared;
using static System.FormattableString;

namespace RiskLqr.Compiler;

/// <summary>Turns a robot's MAVLink sensors and outputs into a binding, and refuses what cannot fly.</summary>
internal static class AutopilotBuilder
{
    /// <summary>Its estimates are settled already, and a pilot cannot see that the board still waits.</summary>
    public const double LongestSettleSeconds = 0.5;

    /// <summary>A setpoint and a request, at ten bits a byte.</summary>
    private const double BitsPerTick = 10 * (65 + 44);
    private const int FastestUsefulMicros = 20000;

    /// <summary>Null if the robot has no autopilot.</summary>
    public static AutopilotBinding? Build(Robot robot, int periodMicros)
    {
        if (!robot.Outputs.OfType<AutopilotOutput>().Any()
            && robot.Sensors.All(sensor => sensor.Kind != SensorKind.Autopilot))
        {
            return null;
        }

        AutopilotSettings settings = robot.Autopilot;
        CheckRate(settings, periodMicros);
        if (robot.Safety.ArmSwitchPin is { } pin)
        {
            throw new RobotException(
                RobotPart.Safety, "The autopilot's mode is the arm switch. Take the arm switch's pin out.")
            { Pin = pin };
        }

        bool isS3 = new Pinout(robot.Chip).IsS3;
        return new AutopilotBinding
        {
            TransmitPin = settings.TransmitPin ?? (isS3 ? 15 : 25),
            ReceivePin = settings.ReceivePin ?? (isS3 ? 16 : 26),
            BaudRate = settings.BaudRate,
            SystemId = settings.SystemId ?? AutopilotBinding.AnySystem,

            // The two clocks drift, so at the loop's own rate a position would be up to a whole tick old.
            PositionMicros = Math.Max(periodMicros / 2, Math.Min(periodMicros, FastestUsefulMicros)),
            MaxJump = Scale.Saturate(Math.Ceiling(settings.MaxJump / AutopilotSettings.Step)),
            NorthOutput = FindOutput(robot, 0),
            EastOutput = FindOutput(robot, 1),
            Sensors = [.. AutopilotSettings.SensorChannels.Select((_, channel) => FindSensor(robot, channel))],
        };
    }

    public static OutputBinding Bind() => new()
    {
        Kind = OutputKind.Autopilot,
        Min = (int)Math.Round(AutopilotOutput.Range.Min / AutopilotSettings.Step),
        Max = (int)Math.Round(AutopilotOutput.Range.Max / AutopilotSettings.Step),
    };

    private static void CheckRate(AutopilotSettings settings, int periodMicros)
    {
        if (periodMicros > AutopilotBinding.MaxPeriodMicros)
        {
            throw new RobotException(
                RobotPart.SampleTime,
                "An autopilot takes over when setpoints come this seldom. Use a sample time of at most "
                + Invariant($"{AutopilotBinding.MaxPeriodMicros / 1e6} s."))
            { IsMalformed = false };
        }

        double needed = Math.Ceiling(BitsPerTick * 1e6 / periodMicros);
        if (settings.BaudRate < needed)
        {
            throw new RobotException(
                RobotPart.Autopilot,
                Invariant($"At {settings.BaudRate} baud a tick's frames take longer than the tick. Use at least ")
                + Invariant($"{needed} baud under [autopilot] and on the autopilot, or a longer sample time."))
            { IsMalformed = false };
        }
    }

    private static int FindOutput(Robot robot, int axis)
    {
        int[] found = IndicesOf(robot.Outputs, output => (output as AutopilotOutput)?.Axis == axis);
        return found.Length == 1 ? found[0] : throw new RobotException(
            RobotPart.Output,
            "An autopilot needs one output of kind \"mavlink\" with channel = "
            + $"\"{AutopilotSettings.OutputChannels[axis]}\", and there are {found.Length}.")
        { Index = found.Length == 0 ? null : found[^1] };
    }

    private static int FindSensor(Robot robot, int channel)
    {
        int[] found = IndicesOf(robot.Sensors, sensor => sensor.AutopilotChannel == channel);
        return found.Length <= 1 ? found.FirstOrDefault(-1) : throw new RobotException(
            RobotPart.Sensor,
            $"The sensors {robot.Sensors[found[0]].Name} and {robot.Sensors[found[1]].Name} both read the autopilot's "
            + $"{AutopilotSettings.SensorChannels[channel]}. Give each a channel of its own.")
        { Index = found[1] };
    }

    private static int[] IndicesOf<T>(IReadOnlyList<T> items, Func<T, bool> matches) =>
        [.. Enumerable.Range(0, items.Count).Where(i => matches(items[i]))];
}
