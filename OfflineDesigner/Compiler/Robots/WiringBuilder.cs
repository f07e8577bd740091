using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Turns outputs and safety pins into a wiring, and refuses one that the chip cannot do.</summary>
internal static class WiringBuilder
{
    private const double Full = OutputBinding.FullDuty;

    public static Wiring Build(Robot robot, SensorBinding[] sensors, int periodMicros)
    {
        var wiring = new Wiring(sensors, [.. robot.Outputs.Select(Bind)])
        {
            Chip = robot.Chip,
            EnablePin = SafetyPin(robot.Safety.EnablePin),
            HeartbeatPin = SafetyPin(robot.Safety.HeartbeatPin),
            ArmSwitchPin = SafetyPin(robot.Safety.ArmSwitchPin),
            EmergencyStopPin = SafetyPin(robot.Safety.EmergencyStopPin),
            Autopilot = AutopilotBuilder.Build(robot, periodMicros),
        };
        I2cBuilder.AddTo(wiring, robot.Sensors, periodMicros / 1e6);

        var check = new WiringCheck(wiring, robot.Chip, periodMicros);
        if (check.Problem == WiringProblem.None)
        {
            return wiring;
        }

        (RobotPart part, int? index) = LastUser(robot, wiring, check.Pin);
        throw new RobotException(part, BoardRefusals.Explain(check.Problem, check.Pin, robot.Chip, periodMicros))
        {
            Index = index,
            Pin = check.Pin,
            Wiring = check.Problem,
        };
    }

    /// <summary>One step of a command: in µs for a pulse, m/s² for an autopilot, or a fraction of the supply.</summary>
    public static double CommandStep(OutputBinding output) => output.Kind switch
    {
        OutputKind.Pulse => 1e6 / output.Hertz / Full,
        OutputKind.Autopilot => AutopilotSettings.Step,
        _ => 1 / Full,
    };

    /// <summary>Whole ticks, rounded up; a quotient that is whole but for its last bits stays so.</summary>
    public static int Ticks(double seconds, double sampleTime) =>
        (int)Math.Clamp(Math.Ceiling((seconds / sampleTime) - 1e-9), 1, GainsFormat.MaxTicks);

    private static int SafetyPin(int? pin) => pin is < 0
        ? throw new RobotException(RobotPart.Safety, $"There is no GPIO {pin}. Leave an unwired pin out.") { Pin = pin }
        : pin ?? Wiring.NoPin;

    private static OutputBinding Bind(Output output, int index) => output switch
    {
        PulseOutput pulse => BindPulse(pulse, index),
        AutopilotOutput => AutopilotBuilder.Bind(),
        DutyOutput motor => BindMotor(motor, index),
        _ => throw new ArgumentException($"{output.GetType().Name} has no binding.", nameof(output)),
    };

    private static OutputBinding BindPulse(PulseOutput pulse, int index)
    {
        bool isRange = pulse.Range is { Min: > 0, Width: > 0 };
        Require(isRange, pulse, index, "a range of microseconds above zero, shortest first");
        int Duty(double micros) => Scale.Saturate(Math.Floor((micros * pulse.Hertz * Full / 1e6) + 0.5));
        return new OutputBinding
        {
            Kind = OutputKind.Pulse,
            PinA = pulse.Pin,
            Hertz = pulse.Hertz,
            SafeDuty = Duty(pulse.Safe),
            Min = Duty(pulse.Range.Min),
            Max = Duty(pulse.Range.Max),
        };
    }

    private static OutputBinding BindMotor(DutyOutput motor, int index)
    {
        int deadBand = Scale.Saturate(Math.Round(motor.DeadBand * Full));
        int maxDuty = Scale.Saturate(Math.Round(motor.MaxDuty * Full));
        Require(
            deadBand >= 0 && deadBand < maxDuty && maxDuty <= Full, motor, index, "0 ≤ dead band < largest duty ≤ 1");
        const int None = Wiring.NoPin;
        (OutputKind kind, int pinA, int pinB, int pinC) = motor switch
        {
            BridgeOutput { SlowDecay: true } bridge => (OutputKind.SlowDecayBridge, bridge.PinA, bridge.PinB, None),
            BridgeOutput bridge => (OutputKind.FastDecayBridge, bridge.PinA, bridge.PinB, None),
            DirectionBridgeOutput bridge =>
                (OutputKind.DirectionBridge, bridge.PwmPin, bridge.ForwardPin, bridge.ReversePin ?? None),
            _ => (OutputKind.OneWay, ((OneWayOutput)motor).Pin, None, None),
        };
        return new OutputBinding
        {
            Kind = kind,
            PinA = pinA,
            PinB = pinB,
            PinC = pinC,
            Hertz = motor.Hertz,
            SafeDuty = motor.BrakesWhenSafe ? OutputBinding.FullDuty : 0,
            DeadBand = deadBand,
            Min = kind == OutputKind.OneWay ? 0 : deadBand - maxDuty,
            Max = maxDuty - deadBand,
        };
    }

    /// <summary>Of two users of a pin, the one checked later is the one that was refused.</summary>
    private static (RobotPart Part, int? Index) LastUser(Robot robot, Wiring wiring, int pin)
    {
        Safety safety = robot.Safety;
        if (pin == safety.EnablePin || pin == safety.HeartbeatPin || pin == safety.ArmSwitchPin
            || pin == safety.EmergencyStopPin)
        {
            return (RobotPart.Safety, null);
        }

        if (pin == wiring.Autopilot?.TransmitPin || pin == wiring.Autopilot?.ReceivePin)
        {
            return (RobotPart.Autopilot, null);
        }

        int output = Array.FindLastIndex(
            wiring.Outputs, each => Enumerable.Range(0, each.ChannelCount).Any(i => each.PinAt(i) == pin));
        return output >= 0
            ? (RobotPart.Output, output)
            : (RobotPart.Sensor, robot.Sensors.ToList().FindLastIndex(sensor => sensor.Pins.Contains(pin)));
    }

    private static void Require(bool holds, Output output, int index, string need)
    {
        if (!holds)
        {
            throw new RobotException(RobotPart.Output, $"The output {output.Name} needs {need}.") { Index = index };
        }
    }
}
