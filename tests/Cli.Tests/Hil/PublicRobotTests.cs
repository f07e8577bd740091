using System.Text.RegularExpressions;

namespace RiskLqr.Cli.Tests;

/// <summary>
/// Models of public robots, which lie beside the checkout, each given the kinds of sensor and driver that it was built
/// with. Pins, resolutions and noise are ours.
/// </summary>
public sealed class PublicRobotTests
{
    private const string Tilted = """
        { kind = "i2c", device = "lsm6ds3", channel = "gyro_y" },
        { kind = "i2c", device = "lsm6ds3", channel = "tilt_y", up = "x" },
        """;

    private const string Pulse = """outputs = [{ kind = "pulse", pin = 25, hertz = 200, safe = 1500 }]""";

    private static readonly Dictionary<string, (string Wiring, string? Start)> Robots = new()
    {
        ["cart-pole"] = ("""
            estimator = { C = "[1 0 0 0; 0 0 1 0]" }
            sensors = [
              { kind = "encoder", pins = [34, 35], scale = 0.00002 },
              { kind = "encoder", pins = [32, 33], scale = 0.000837758 },
            ]
            outputs = [{ kind = "bridge", pwm_pin = 25, direction_pins = 26, hertz = 31000 }]
            """, null),
        ["tracked-segway"] = ($$"""
            estimator = { C = "[1 -1 0 0; 1 -1 0 0; 0 0 0 1; 0 1 0 0]" }
            sensors = [
              { kind = "encoder", pins = [34, 35], scale = 0.009, zero_while_disarmed = true },
              { kind = "encoder", pins = [36, 39], scale = 0.009, zero_while_disarmed = true },
              {{Tilted}}
            ]
            outputs = [
              { kind = "bridge", pwm_pin = 25, direction_pins = 26 },
              { kind = "bridge", pwm_pin = 18, direction_pins = 19 },
            ]
            """, "0.03,0.03,0,0"),
        ["wheelie-car"] = ($$"""
            estimator = { C = "[0 1; 1 0]" }
            disturbance = { enters = "input", channels = [{ gaussian = { variance = 0.01 } }] }
            sensors = [{{Tilted}}]
            outputs = [
              { kind = "bridge", pins = [25, 26], dead_band = 0.15 },
              { kind = "bridge", pins = [18, 19], dead_band = 0.15 },
            ]
            """, null),
        ["motor-speed"] = ("""
            estimator = {}
            sensors = [
              { kind = "encoder", pins = [32, 33], scale = 0.001, measures = "speed" },
              { kind = "adc", pin = 34, scale = 0.00161172, offset = -2, noise = 1e-4 },
            ]
            outputs = [{ kind = "pwm", pin = 25 }]
            """, null),
        ["flywheel"] = ($$"""
            estimator = {}
            sensors = [{ kind = "encoder", pins = [34, 35], scale = 0.002, measures = "speed" }]
            {{Pulse}}
            """, null),
        ["elevator"] = ($$"""
            estimator = { C = [1, 0], noise = 1e-6 }
            setpoint = { states = ["height"], max_speed = 0.9, max_acceleration = 1.8 }
            sensors = [{ kind = "encoder", pins = [34, 35], scale = 0.0000097407 }]
            {{Pulse}}
            """, null),
    };

    public static TheoryData<string> Names => [.. Robots.Keys];

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void It_passes_hil_with_no_measurement_from_the_link(string robot)
    {
        string published = File.ReadAllText(Repository.OutsideData($"cases/robots/{robot}.toml"));
        string model = Regex.Replace(published, @"(?m)^(\[\[\w+\]\]|\[estimator\]).*\n([^\[].*\n)*", "");
        (string wiring, string start) = Robots[robot];
        using var folder = new ScratchFolder();
        string[] args = ["hil", folder.Write("robot.toml", $"{wiring}\n{model}"), "--steps", "300"];

        ToolRun run = ToolRun.Of(start is null ? args : [.. args, "--x0", start]).Succeeded();

        Assert.Contains("No measurement comes over the link.", run.Output);
    }
}
