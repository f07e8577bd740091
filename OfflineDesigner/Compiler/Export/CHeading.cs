using RiskLqr.Shared;
using static System.FormattableString;
using static RiskLqr.Compiler.CText;

namespace RiskLqr.Compiler;

/// <summary>The comment that opens an exported header. It is the only place where the user's names stand.</summary>
internal static class CHeading
{
    public static string For(GainsFile file)
    {
        (Gains gains, Description names) = (file.Gains, file.Description);
        double sumBits = Math.Ceiling(Math.Log2(Math.Max(1, MapRow.SumLimit - OverflowCheck.RoomLeft(gains))));
        IEnumerable<string> lines =
        [
            Invariant($"The controller {Quoted(names.Name)}, to be run every {gains.PeriodMicros} microseconds."),
            $"`risklqr export` wrote this from the gains file with the CRC {gains.Crc:X8}. Do not edit it.",
            "",
            "THERE IS NO SUPERVISOR HERE. Your program must keep the motors off until the estimate has settled, and",
            "stop them on a fault flag, a silent or stuck sensor, a late tick or a lost link.",
            "",
            "Every signal is in counts: value = step * counts + offset.",
            .. Section("Readings, and their plausible ranges", names.Sensors.Select((sensor, i) =>
                Signal(sensor, file.PlausibleRange(i)) + Preparation(gains.Wiring.Sensors[i]))),
            .. Section("The estimate, and its limits", names.States.Select((state, i) =>
                Signal(state, file.StateLimits(i)))),
            .. Section("Inputs, and their limits", names.Inputs.Select((input, i) =>
                Signal(input, file.InputLimits(i))
                + Invariant($", error at most {RoundedUp(names.ErrorBounds[i]):G3}"))),
            .. Section("The axes of the setpoint", (gains.Motion?.Axes ?? []).Select(axis =>
                Axis(file.PlantStates[axis.State].Name, axis.MaxSpeed, CMotion.SpeedScale(file, axis)))),
            .. Section("Outputs, in the units of the design file's mixer", names.Outputs.Select((output, i) =>
                Invariant($"{Quoted(output)}: step {file.OutputStep(i):G9}"))),
            "",
            Invariant($"No sum can overflow, whatever the readings: the largest needs {sumBits} of 63 bits, and a"),
            "setpoint at most two more. An input's error is its distance from what the exact filter and law give for",
            "the same readings. Its bound holds in counts, with no setpoint and no estimate or output clamped.",
        ];
        return $"/*\n{string.Concat(lines.Select(line => $" * {line}".TrimEnd() + "\n"))} */";
    }

    private static IEnumerable<string> Section(string title, IEnumerable<string> entries) => entries.Any()
        ? ["", title + ":", .. entries.Select((entry, i) => Invariant($"  [{i}] {entry}"))]
        : [];

    private static string Axis(string name, int fastest, Scale speed) =>
        Invariant($"{Quoted(name)}: at most {speed.ToValue(fastest):G6} a second, step of the speed {speed.Step:R}");

    // To three digits, so that what is printed is still a bound.
    private static double RoundedUp(double bound)
    {
        double digit = Math.Pow(10, Math.Floor(Math.Log10(bound)) - 2);
        return bound > 0 ? Math.Ceiling(bound / digit) * digit : 0;
    }

    private static string Signal(ScaledSignal signal, Interval range) =>
        Quoted(signal.Name) + (signal.Unit.Length > 0 ? " in " + Quoted(signal.Unit) : "")
        + Invariant($": {range.Min:G6} to {range.Max:G6}, step {signal.Scale.Step:R}")
        + (signal.Scale.Offset != 0 ? Invariant($", offset {signal.Scale.Offset:R}") : "");

    // What the board does to a raw value before it is a reading, and the user's program must now do.
    private static string Preparation(SensorBinding sensor) =>
        (sensor.IsSpeed ? "; give the change of the count over one period" : "")
        + (sensor.IsZeroWhileDisarmed ? "; give 0 while idle, and count from where the motors started" : "")
        + (sensor.RestOffset is not null ? "; take off the offset that it shows at rest" : "");
}
