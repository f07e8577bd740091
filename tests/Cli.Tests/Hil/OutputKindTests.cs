using System.Text.Json;

namespace RiskLqr.Cli.Tests;

/// <summary>Each kind of motor driver and a slow servo, from the design file to a test on the virtual board.</summary>
public sealed class OutputKindTests : IDisposable
{
    private const string Tb6612 = "kind = \"bridge\"\npwm_pin = 25\ndirection_pins = [26, 27]";
    private const string Cytron = "kind = \"bridge\"\npwm_pin = 25\ndirection_pins = 26";
    private const string Fan = "kind = \"pwm\"\npin = 25\nneutral = 0.5";
    private const string Servo = "kind = \"pulse\"\npin = 25\nsafe = 1500";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Tb6612 + "\nsafe = \"brake\"\ndead_band = 0.1", 3, 0.02, "bridge 25, direction 26, 27")]
    [InlineData(Cytron, 3, 0.02, "bridge 25, direction 26 ")]
    [InlineData(Fan, 3, 0.02, "pwm 25")]
    [InlineData(Servo, 3000, 0.02, "pulse 25")]
    [InlineData(Servo, 3000, 0.01, "pulse 25")]
    public void It_needs_the_second_version_and_passes_hil(string output, int mixer, double sampleTime, string shown)
    {
        string design = Write(output, mixer, sampleTime), gains = _folder.PathOf("beam.rlqr");

        ToolRun.Of("design", design, "--out", gains).Succeeded();

        Assert.Equal(2, BitConverter.ToInt32(File.ReadAllBytes(gains), 4));
        Assert.Contains(shown, ToolRun.Of("inspect", gains).Succeeded().Output);
        Assert.True(ToolRun.Of("hil", design, "--steps", "100", "--json").Json.GetProperty("passed").GetBoolean());
    }

    [Fact]
    public void Inspect_gives_back_the_keys_of_a_bridge()
    {
        string gains = _folder.PathOf("beam.rlqr");
        ToolRun.Of("design", Write(Tb6612 + "\nmax_duty = 0.8"), "--out", gains).Succeeded();

        JsonElement output = ToolRun.Of("inspect", gains, "--json").Json.GetProperty("outputs")[0];

        Assert.Equal(25, output.GetProperty("pwmPin").GetInt32());
        Assert.Equal([26, 27], output.GetProperty("directionPins").EnumerateArray().Select(pin => pin.GetInt32()));
        Assert.Equal(0.8, output.GetProperty("maxDuty").GetDouble());
        Assert.Equal("coast", output.GetProperty("safe").GetString());
    }

    [Fact]
    public void A_slow_servo_comes_with_a_warning_of_its_delay() =>
        Assert.Contains("up to 40 ms", ToolRun.Of("design", Write(Servo, 3000)).Succeeded().Error);

    [Theory]
    [InlineData(-12, true)]
    [InlineData(0, false)]
    public void A_fan_that_would_take_a_servo_with_it_comes_with_a_warning(int lowest, bool warns)
    {
        string design = _folder.Write("fan.toml", FormattableString.Invariant($"""
            [plant]
            sample_time = 0.02
            A = "0.9 * eye(2)"
            B = "eye(2)"
            [cost]
            Q = 1
            R = 1
            [limits]
            state = 5
            input = [[{lowest}, 12], [-4, 4]]
            [[outputs]]
            kind = "pwm"
            pin = 26
            [[outputs]]
            {Servo}
            [mixer]
            matrix = [[0.08, 0], [0, 100]]
            """));

        string warnings = ToolRun.Of("design", design).Succeeded().Error;

        Assert.Equal(warns, warnings.Contains("out1 cannot go below its neutral"));
    }

    [Theory]
    [InlineData("kind = \"bridge\"", "pwm_pin and direction_pins")]
    [InlineData("kind = \"bridge\"\npwm_pin = 25", "'direction_pins' is missing")]
    [InlineData("kind = \"bridge\"\ndirection_pins = 25", "'pwm_pin' is missing")]
    [InlineData("kind = \"bridge\"\npwm_pin = 25\ndirection_pins = [26, 27, 32]", "one or two")]
    [InlineData("kind = \"bridge\"\npwm_pin = 25\ndirection_pins = [26, 26]", "direction_pins: GPIO 26 is used twice")]
    [InlineData("kind = \"bridge\"\npwm_pin = 25\ndirection_pins = [26, 34]", "direction_pins: GPIO 34 is input-only")]
    [InlineData(Tb6612 + "\npins = [18, 19]", "either two PWM inputs")]
    [InlineData(Tb6612 + "\ndecay = \"slow\"", "the driver itself decides")]
    [InlineData(Tb6612 + "\nhertz = 50", "at least 63 Hz")]
    [InlineData(Cytron + "\nsafe = \"brake\"", "low while disarmed")]
    [InlineData(Fan + "\nsafe = 1", "low while disarmed")]
    [InlineData(Fan + "\nmax_duty = 0.4", "outside its range")]
    public void A_mistake_is_named(string output, string phrase)
    {
        ToolRun run = ToolRun.Of("design", Write(output), "--out", _folder.PathOf("beam.rlqr"));

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(phrase, run.Error);
    }

    private string Write(string output, int mixer = 3, double sampleTime = 0.02)
    {
        string path = _folder.PathOf("beam.toml");
        File.WriteAllText(path, FormattableString.Invariant($"""
            [plant]
            sample_time = {sampleTime}
            continuous = true
            A = [[0, 1], [0, 0]]
            B = [0, 7]
            [cost]
            Q = [100, 4]
            R = 44
            [limits]
            state = [0.2, 1]
            input = 0.15
            [[outputs]]
            {output}
            [mixer]
            matrix = {mixer}
            """));
        return path;
    }
}
