using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Turns one sensor's description into raw counts and ticks.</summary>
internal sealed class SensorBuilder
{
    private const int AdcFullScale = 4095;
    private const int EncoderMaxStep = 16383;

    private readonly Sensor _sensor;
    private readonly int _index;

    /// <param name="weights">The sensor's row of C.</param>
    public SensorBuilder(Robot robot, Sensor sensor, int index, Vector<double> weights, double sampleTime)
    {
        _sensor = sensor;
        _index = index;
        int pins = sensor.Kind switch { SensorKind.Encoder or SensorKind.I2c => 2, SensorKind.Adc => 1, _ => 0 };
        Require(sensor.Pins.Count == pins, $"takes {pins} pins, not {sensor.Pins.Count}.");
        Require(
            sensor.Glitches is null or (>= 0 and <= GainsFormat.MaxGlitches),
            $"can tolerate 0 to {GainsFormat.MaxGlitches} glitches.");
        Require(sensor.MaxStep is null or > 0, "needs a largest step above zero.");
        Require(sensor.StuckAfter is null or > 0, "needs a time above zero after which it is stuck.");

        Interval withinLimits = WithinLimits(robot.States, weights);
        Require(withinLimits.Width > 0, "measures no state: its row of C is zero.");
        double margin = withinLimits.Width / 2;
        Interval plausible = sensor.Range ?? new Interval(withinLimits.Min - margin, withinLimits.Max + margin);
        Scale scale = ChooseScale(sensor.Range ?? withinLimits, sampleTime);
        RequireUnderHalfATurn(scale, sensor.Range ?? withinLimits);
        (int min, int max) = PlausibleCounts(scale, plausible);

        FixedSignal = new FixedSignal(new ScaledSignal(sensor.Name, sensor.Unit, scale), min, max);
        bool isEncoder = sensor.Kind == SensorKind.Encoder;
        Binding = new SensorBinding
        {
            Kind = sensor.Kind,
            PinA = pins > 0 ? sensor.Pins[0] : Wiring.NoPin,
            PinB = pins > 1 ? sensor.Pins[1] : Wiring.NoPin,
            Min = min,
            Max = max,
            MaxStep = sensor.MaxStep is { } step ? Scale.Saturate(Math.Ceiling(step / Math.Abs(scale.Step)))
                : isEncoder ? EncoderMaxStep : 0,

            // One count that is misread spoils two differences.
            Glitches = sensor.Glitches ?? (!isEncoder ? 0 : sensor.IsSpeed ? 2 : 1),
            StuckTicks = sensor.StuckAfter is { } seconds ? WiringBuilder.Ticks(seconds, sampleTime) : 0,
            DrivenBy = FindDriver(robot.Outputs),
        };
        Conditioning.AddTo(Binding, sensor, scale, sampleTime);
    }

    public FixedSignal FixedSignal { get; }

    public SensorBinding Binding { get; }

    private static Interval WithinLimits(IReadOnlyList<Signal> states, Vector<double> weights)
    {
        var ends =
            states.Select((state, j) => (A: weights[j] * state.Limits.Min, B: weights[j] * state.Limits.Max)).ToList();
        return new Interval(ends.Sum(end => Math.Min(end.A, end.B)), ends.Sum(end => Math.Max(end.A, end.B)));
    }

    private Scale ChooseScale(Interval range, double sampleTime)
    {
        Require(range.Width > 0 && double.IsFinite(range.Width), "needs a range whose minimum lies below its maximum.");
        if (_sensor.Scale is { } step)
        {
            Require(double.IsNormal(step) && double.IsFinite(_sensor.Offset), "needs a scale other than zero.");
            return new Scale(_sensor.IsSpeed ? step / sampleTime : step, _sensor.Offset);
        }

        Require(_sensor.Kind == SensorKind.Link, "needs a scale: its units per count.");
        Require(_sensor.Offset == 0, "has an offset, and so needs a scale too.");
        return Scale.For(range);
    }

    private void RequireUnderHalfATurn(Scale scale, Interval speeds)
    {
        if (_sensor is { IsSpeed: true, I2c.Channel: { Wraps: true, Bits: var bits } })
        {
            double fastest = Math.Abs(scale.Step) * (1 << (bits - 1));
            Require(
                speeds.Magnitude < fastest,
                FormattableString.Invariant($"mistakes its direction from {fastest:G4} on, which is half a turn in a ")
                + "sample. Lower the limit on that speed, or shorten the sample time.");
        }
    }

    private (int Min, int Max) PlausibleCounts(Scale scale, Interval plausible)
    {
        // A reading at the end of what the hardware can give means a broken wire or a count that has saturated.
        (int lowest, int highest) = _sensor.I2c is { } source ? Conditioning.Reach(_sensor, source.Channel)
            : _sensor.Kind != SensorKind.Adc ? (int.MinValue + 1, int.MaxValue - 1)
            : _sensor.Range is null ? (1, AdcFullScale - 1)
            : (0, AdcFullScale);
        (int min, int max) = scale.CountsWithin(plausible);
        (min, max) = (Math.Max(min, lowest), Math.Min(max, highest));
        Require(
            min < max, $"has no two raw values from {lowest} to {highest} in its range. Check its scale and offset.");
        return (min, max);
    }

    private int FindDriver(IReadOnlyList<Output> outputs)
    {
        if (_sensor.DrivenBy is not { } name)
        {
            return -1;
        }

        int index = outputs.ToList().FindIndex(output => output is DutyOutput && output.Name == name);
        string motors = string.Join(", ", outputs.OfType<DutyOutput>().Select(motor => motor.Name));
        Require(index >= 0, $"is driven by \"{name}\", which is not among the bridges and pwm outputs ({motors}).");
        Require(_sensor.StuckAfter is not null, "names what drives it, and so needs the time after which it is stuck.");
        return index;
    }

    private void Require(bool holds, string complaint)
    {
        if (!holds)
        {
            throw new RobotException(RobotPart.Sensor, $"The sensor {_sensor.Name} {complaint}") { Index = _index };
        }
    }
}
