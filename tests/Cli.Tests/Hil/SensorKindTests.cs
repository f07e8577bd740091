using System.Text.Json;

namespace RiskLqr.Cli.Tests;

/// <summary>I2C sensors and speeds from encoders, from the design file to the virtual board.</summary>
public sealed class SensorKindTests : IDisposable
{
    private const string Encoder = "kind = \"encoder\"\npins = [34, 35]\nscale = 0.01";
    private const string Speed = Encoder + "\nmeasures = \"speed\"";
    private const string Gyro = "kind = \"i2c\"\ndevice = \"mpu6050\"\nchannel = \"gyro_z\"";
    private const string Own = "kind = \"i2c\"\ndevice = \"own\"\n[devices.own]\nbyte_order = \"big\"\n"
        + "burst = { register = 0, bytes = 2 }\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_balancer_passes_hil_and_each_i2c_fault_has_its_own_word()
    {
        ToolRun run = ToolRun.Of("hil", Repository.PathOf("examples/balancer.toml"), "--steps", "200").Succeeded();

        Assert.Matches("passed +wrong I2C device .*wrong-identity", run.Output);
        Assert.Matches("passed +failed I2C transfer .*transfer-failed", run.Output);
        Assert.Matches("passed +sleeping I2C device .*sensor-asleep", run.Output);
    }

    [Theory]
    [InlineData("states = [\"speed\"]", Encoder)]
    [InlineData("state_units = [\"rad/s\"]", Encoder)]
    [InlineData("", Encoder)]
    [InlineData("", "kind = \"i2c\"\ndevice = \"as5600\"")]
    public void A_count_that_is_taken_for_a_speed_is_warned_of_and_fails_hil(string names, string sensor)
    {
        string design = Write(sensor, names);

        Assert.Contains("measures = \"speed\"", ToolRun.Of("design", design).Succeeded().Error);
        ToolRun run = ToolRun.Of("hil", design, "--steps", "100");

        Assert.Equal(1, run.ExitCode);
        Assert.Matches("FAILED +steady speed", run.Output);
    }

    [Theory]
    [InlineData("states = [\"angle\"]", Encoder)]
    [InlineData("", Encoder + "\nmeasures = \"position\"")]
    [InlineData("", Speed)]
    public void A_servos_angle_and_a_true_speed_are_left_in_peace(string names, string sensor) =>
        Assert.DoesNotContain("measures", ToolRun.Of("hil", Write(sensor, names), "--steps", "100").Succeeded().Error);

    [Theory]
    [InlineData(Speed)]
    [InlineData(Gyro)]
    public void A_virtual_board_that_outruns_real_time_reads_the_speed_that_it_is_set_to(string sensor)
    {
        string log = _folder.PathOf("run.csv");
        string[] args =
            ["run", "--port", "virtual", "--simulate", Write(sensor), "--arm", "--speed", "50", "--steps", "1000"];

        ToolRun.Of([.. args, "--log", log], new StringReader("setpoint x1=5\n"), CancellationToken.None).Succeeded();

        Assert.Equal(5, TestRig.Rows(log)[^50..].Average(row => TestRig.Number(row["measured.y1"])), tolerance: 0.05);
    }

    [Fact]
    public void An_offset_that_nothing_can_tell_from_a_speed_is_not_tracked()
    {
        const string Filter = "\n[estimator]\n[disturbance]\nchannels = [{ gaussian = { variance = 0.01 } }]";
        string Frictionless(string sensor) =>
            _folder.Write("free.toml", File.ReadAllText(Write(sensor + Filter)).Replace("A = -5", "A = 0"));

        ToolRun.Of("design", Frictionless(Gyro)).Refused(1, "track_offset = false");
        ToolRun.Of("design", Frictionless(Gyro + "\ntrack_offset = false")).Succeeded();
    }

    [Fact]
    public void Inspect_shows_a_chips_address_and_that_a_count_gives_a_speed()
    {
        string gains = _folder.PathOf("wheel.rlqr");
        ToolRun.Of("design", Write("kind = \"i2c\"\ndevice = \"as5600\"\nmeasures = \"speed\""), "--out", gains)
            .Succeeded();

        JsonElement sensor = ToolRun.Of("inspect", gains, "--json").Json.At("sensors.0");

        Assert.Equal((0x36, true), (sensor.Number("address"), sensor.At("speedFromCount").GetBoolean()));
        Assert.Contains("i2c 21, 22 at 0x36, speed", ToolRun.Of("inspect", gains).Output);
    }

    [Theory]
    [InlineData("kind = \"i2c\"", "'device' is missing")]
    [InlineData("kind = \"i2c\"\ndevice = \"mpu6000\"", "Did you mean 'mpu6050'? Describe any other chip")]
    [InlineData("kind = \"i2c\"\ndevice = \"mpu6050\"", "'channel' is missing")]
    [InlineData("kind = \"i2c\"\ndevice = \"mpu6050\"\nchannel = \"gyroz\"", "a channel of the mpu6050")]
    [InlineData("kind = \"i2c\"\ndevice = \"mpu6050\"\nchannel = \"tilt_z\"", "a turn about the vertical")]
    [InlineData("kind = \"i2c\"\ndevice = \"mpu6050\"\nchannel = \"tilt_y\"", "Add [estimator]")]
    [InlineData(Gyro + "\nscale = 2", "the device gives the scale")]
    [InlineData(Gyro + "\naddress = 0xD0", "Halve an address")]
    [InlineData(Gyro + "\npins = [34, 22]", "GPIO 34 is input-only")]
    [InlineData(Gyro + "\npins = [25, 22]", "GPIO 25 is used twice")]
    [InlineData(Gyro + "\nhertz = 1000000", "100000 or 400000")]
    [InlineData(Gyro + "\nmeasures = \"speed\"", "for an encoder or an angle")]
    [InlineData(Speed + "\noffset = 1", "a speed is zero")]
    [InlineData(Encoder + "\ndevice = \"mpu6050\"", "for kind = \"i2c\"")]
    [InlineData(Own + "channels.a = { at = 0, scale = 1 }", "'address' is missing")]
    [InlineData(Own + "address = 9\nchannels.a = { at = 1, scale = 1 }", "channels.a.at")]
    [InlineData(Own + "address = 9\nchannels.a = { at = 0, scale = 1, bytes = 3 }", "does not fit into the burst")]
    [InlineData(Own + "address = 9\nstart = [{ register = 1, value = 3, mask = 1 }]", "no bit outside the mask")]
    public void A_mistake_is_named(string sensor, string phrase)
    {
        ToolRun run = ToolRun.Of("design", Write(sensor), "--out", _folder.PathOf("wheel.rlqr"));

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(phrase, run.Error);
    }

    private string Write(string sensor, string names = "") => _folder.Write("wheel.toml", $"""
        [plant]
        sample_time = 0.02
        continuous = true
        A = -5
        B = 10
        {names}
        [cost]
        Q = 0.1
        R = 1
        [limits]
        state = 8
        input = 12
        [[outputs]]
        kind = "bridge"
        pins = [25, 26]
        [mixer]
        matrix = 0.08
        [[sensors]]
        {sensor}
        """);
}
