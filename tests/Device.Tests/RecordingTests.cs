using RiskLqr.Formats;
using RiskLqr.Shared;

namespace RiskLqr.Device.Tests;

/// <summary>
/// A recording holds its own gains, so it stays valid when its example is retuned or a solver's last digits move.
/// It must only remain a run of the same kind of robot.
/// </summary>
public sealed class RecordingTests
{
    public static TheoryData<string> Examples => [.. Recorder.Examples().Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Each_example_has_a_recording_with_its_sizes_and_wiring(string example)
    {
        Type? recording = typeof(Recorder).Assembly.GetType($"RiskLqr.Device.Recordings.{Recorder.ClassOf(example)}");
        string recorded = recording is null
            ? "nothing"
            : Shape(GainsReader.Read((int[])recording.GetMethod("Gains")!.Invoke(null, null)!));

        string present = Shape(CompiledDesign.Load(Repository.PathOf($"examples/{example}")).Gains.File.Gains);

        Assert.IsTrue(
            recorded == present,
            $"{example} has\n  {present}\nbut its recording has\n  {recorded}\nRecord again: {Recorder.Command}");
    }

    private static string Shape(Gains gains)
    {
        Wiring wiring = gains.Wiring;
        return string.Join(", ", [
            $"{gains.PeriodMicros} µs",
            $"{gains.PlantStates} of {gains.Estimator.Length} states",
            $"{gains.Law.Length} inputs",
            .. wiring.Sensors.Select(sensor => $"{sensor.Kind} {sensor.PinA}/{sensor.PinB}"),
            .. wiring.Outputs.Select(output => $"{output.Kind} {output.PinA}/{output.PinB} at {output.Hertz} Hz"),
            $"safety {wiring.EnablePin}/{wiring.HeartbeatPin}/{wiring.ArmSwitchPin}/{wiring.EmergencyStopPin}",
            $"{wiring.Chip}"]);
    }
}
