using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Shared;

namespace RiskLqr.Esp32.Tests;

/// <summary>Someone solders from the pages in hardware/, so they must say what the example's gains say.</summary>
public sealed class HardwarePageTests
{
    private const string PullUp = "Pull-up", PullDown = "Pull-down";

    public static TheoryData<string> Robots => ["omni-robot", "balancer", "drone-position"];

    [Theory]
    [MemberData(nameof(Robots))]
    public void The_pin_table_has_every_pin_of_the_example_with_its_resistor_and_no_other(string robot)
    {
        IEnumerable<(string Label, string Resistor)> table = Page(robot)
            .Split("## Pins")[1].Split("\n## ")[0].Split('\n')
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length > 1 && int.TryParse(cells[1], out _))
            .Select(cells => (Label(cells[1], cells[2]), cells[4]));

        Assert.Equal(Pins(Compile(robot)).Order(), table.Order());
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void The_diagram_labels_the_same_pins(string robot)
    {
        IEnumerable<string> labels = Texts(robot).Where(text => text.StartsWith("GPIO", StringComparison.Ordinal));

        Assert.Equal(Pins(Compile(robot)).Select(pin => pin.Label).Order(), labels.Order());
    }

    [Theory]
    [MemberData(nameof(Robots))]
    public void The_cut_off_outlasts_the_ticks_that_may_be_missed_but_not_twice_over(string robot)
    {
        GainsFile file = Compile(robot);
        double longestGapMillis = (2 + file.Gains.MaxOverruns) * file.SampleTime * 1000;
        GroupCollection parts = Regex.Match(Page(robot), @"74HC123, (\d+) kΩ, (\d+) µF.* hold time of (\d+) ms").Groups;
        double[] values =
            [.. parts.Values.Skip(1).Select(part => double.Parse(part.Value, CultureInfo.InvariantCulture))];

        Assert.Equal(0.5 * values[0] * values[1], values[2]);
        Assert.InRange(values[2], 1.2 * longestGapMillis, 2 * longestGapMillis);
        Assert.Contains($"{parts[1]} kΩ", Texts(robot));
        Assert.Contains($"{parts[2]} µF", Texts(robot));
    }

    [Fact]
    public void The_autopilots_page_has_the_pins_and_the_baud_rate_of_its_example()
    {
        AutopilotBinding autopilot = Compile("drone-mavlink").Gains.Wiring.Autopilot!;
        string page = Page("drone-mavlink");

        Assert.Contains($"| {autopilot.TransmitPin} | autopilot TX | The telemetry port's RX", page);
        Assert.Contains($"| {autopilot.ReceivePin} | autopilot RX | The telemetry port's TX", page);
        Assert.Contains($"| `SER_TEL2_BAUD` | {autopilot.BaudRate} |", page);
        Assert.Contains($"| `SERIAL2_BAUD` | {autopilot.BaudRate / 1000} |", page);
    }

    private static IEnumerable<(string Label, string Resistor)> Pins(GainsFile file)
    {
        Wiring wiring = file.Gains.Wiring;
        var pinout = new Pinout(wiring.Chip);
        List<(int Pin, string Signal, string Resistor)> pins =
        [
            (wiring.EnablePin, "enable", PullDown),
            (wiring.HeartbeatPin, "heartbeat", PullDown),
            (wiring.ArmSwitchPin, "arm switch", PullUp),
            (wiring.EmergencyStopPin, "emergency stop", PullUp),
            (pinout.LinkReceivePin, "link RX", ""),
            (pinout.LinkTransmitPin, "link TX", ""),
        ];
        foreach ((SensorBinding sensor, ScaledSignal signal) in wiring.Sensors.Zip(file.Description.Sensors))
        {
            (string a, string b, string resistor) = sensor.Kind == SensorKind.I2c
                ? ("SDA", "SCL", "On the module")
                : ($"{signal.Name} A", $"{signal.Name} B", PullUp);
            pins.AddRange((sensor.PinA, a, resistor), (sensor.PinB, b, resistor));
        }

        foreach ((OutputBinding output, string name) in wiring.Outputs.Zip(file.Description.Outputs))
        {
            string[] signals = output.Kind == OutputKind.Pulse ? [name]
                : output.Kind == OutputKind.DirectionBridge ? [$"{name} PWM", $"{name} 1", $"{name} 2"]
                : [$"{name} 1", $"{name} 2"];
            int[] numbers = [output.PinA, output.PinB, output.PinC];
            pins.AddRange(numbers.Zip(signals, (pin, to) => (pin, to, PullDown)));
        }

        return pins.Where(pin => pin.Pin != Wiring.NoPin).Distinct()
            .Select(pin => (Label(pin.Pin, pin.Signal), pin.Resistor));
    }

    private static string Label(object pin, string signal) => $"GPIO {pin} {signal}";

    private static GainsFile Compile(string robot) =>
        CompiledDesign.Load(Repository.PathOf($"examples/{robot}.toml")).Gains.File;

    private static string Page(string robot) => System.IO.File.ReadAllText(Repository.PathOf($"hardware/{robot}.md"));

    private static IEnumerable<string> Texts(string robot) => XDocument.Load(Repository.PathOf($"hardware/{robot}.svg"))
        .Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value);
}
