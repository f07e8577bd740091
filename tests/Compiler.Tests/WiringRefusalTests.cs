using RiskLqr.Shared;

namespace RiskLqr.Compiler.Tests;

public class WiringRefusalTests
{
    [Theory]
    [InlineData(Chip.Esp32, 36, "input-only")]
    [InlineData(Chip.Esp32, 6, "flash")]
    [InlineData(Chip.Esp32, 11, "flash")]
    [InlineData(Chip.Esp32Psram, 16, "PSRAM")]
    [InlineData(Chip.Esp32, 12, "strapping")]
    [InlineData(Chip.Esp32, 0, "strapping")]
    [InlineData(Chip.Esp32, 1, "flashes the board")]
    [InlineData(Chip.Esp32, 13, "link")]
    [InlineData(Chip.Esp32, 14, "link")]
    [InlineData(Chip.Esp32, 20, "no GPIO 20")]
    [InlineData(Chip.Esp32, 68, "no GPIO 68")]
    [InlineData(Chip.Esp32, 21, "twice")]
    [InlineData(Chip.Esp32S3, 17, "link")]
    [InlineData(Chip.Esp32S3, 19, "flashes the board")]
    [InlineData(Chip.Esp32S3, 23, "no GPIO 23")]
    [InlineData(Chip.Esp32S3, 30, "flash")]
    [InlineData(Chip.Esp32S3, 46, "strapping")]
    [InlineData(Chip.Esp32S3Octal, 35, "PSRAM")]
    internal void A_wrong_output_pin_is_refused_with_its_reason(Chip chip, int pin, string reason)
    {
        RobotException refusal = Refusal(Bridged(chip, new BridgeOutput("motor", 21, pin, 20_000)));

        Assert.Contains(reason, refusal.Message);
        Assert.Equal((RobotPart.Output, 0, pin), (refusal.Part, refusal.Index, refusal.Pin));
    }

    [Theory]
    [InlineData(Chip.Esp32, new[] { 4, 16, 17, 18, 19, 22, 23, 25, 26, 27, 32, 33 })]
    [InlineData(Chip.Esp32Psram, new[] { 4, 18, 19, 22, 23, 25, 26, 27, 32, 33 })]
    [InlineData(
        Chip.Esp32S3Octal, new[] { 1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 38, 39, 40, 41, 42, 47, 48 })]
    internal void Only_the_general_pins_can_drive_a_motor(Chip chip, int[] general)
    {
        IEnumerable<int> accepted = Enumerable.Range(-2, 70)
            .Where(pin => Record.Exception(Bridged(chip, new BridgeOutput("motor", 21, pin, 20_000)).Compile) is null);

        Assert.Equal(general, accepted);
    }

    [Theory]
    [InlineData(Chip.Esp32, 151, "82 %")]
    [InlineData(Chip.Esp32S3, 49, "at least 50 Hz")]
    [InlineData(Chip.Esp32, 100_001, "20 to 100000 Hz")]
    internal void A_bridge_frequency_that_the_chip_mishandles_is_refused(Chip chip, int hertz, string reason)
    {
        Assert.Contains(reason, Refusal(Bridged(chip, new BridgeOutput("motor", 21, 4, hertz))).Message);
        Assert.NotNull(Bridged(chip, new BridgeOutput("motor", 21, 4, hertz + (hertz < 1000 ? 1 : -1))).Compile());
    }

    [Theory]
    [InlineData(500, 1500, "do not fit")]
    [InlineData(100, 2100, "safe value")]
    [InlineData(100, 15, "safe value")]
    public void Pulses_that_cannot_work_are_refused(int hertz, double safe, string reason) =>
        Assert.Contains(reason, Refusal(Bridged(Chip.Esp32, new PulseOutput("esc", 21, hertz, safe))).Message);

    [Fact]
    public void The_s3_runs_out_of_channels_after_four_bridges()
    {
        Sample sample = Sample.Cart.With(robot => new Robot("", robot.States, robot.Inputs)
        {
            Chip = Chip.Esp32S3,
            Outputs =
                [.. Enumerable.Range(0, 5).Select(i => new BridgeOutput($"m{i}", 4 + (2 * i), 5 + (2 * i), 20_000))],
            Mixer = Sample.Rows([1], [1], [1], [1], [1]),
        });

        Assert.Equal(4, Refusal(sample).Index);
        Assert.Contains("has 8", Refusal(sample).Message);
    }

    [Fact]
    public void Outputs_of_different_frequencies_do_not_share_a_timer()
    {
        Sample sample = Sample.Flyer.With(robot => robot with
        {
            Outputs = [robot.Outputs[0], new PulseOutput("servo", 19, 200, 1500)],
        });

        Assert.Equal([1, 3], sample.Compile().File.Gains.Wiring.Channels.Select(channel => channel.Number));
    }

    [Fact]
    public void A_switch_on_a_pin_without_a_pull_up_is_refused()
    {
        RobotException refusal = Refusal(
            Sample.Cart.With(robot => robot with { Safety = robot.Safety with { EmergencyStopPin = 39 } }));

        Assert.Contains("pull-up", refusal.Message);
        Assert.Equal(RobotPart.Safety, refusal.Part);
    }

    [Fact]
    public void An_analogue_sensor_needs_a_pin_of_the_first_converter()
    {
        Sample OnPin(int pin) => Sample.Cart.With(robot => robot with
        {
            Sensors = [new Sensor("slider", SensorKind.Adc) { Pins = [pin], Scale = 1e-3, Offset = -2 }],
        });

        Assert.Contains("32-39", Refusal(OnPin(27)).Message);
        SensorBinding slider = OnPin(36).Compile().File.Gains.Wiring.Sensors[0];
        Assert.Equal((1, 4000), (slider.Min, slider.Max));
    }

    [Fact]
    public void Motors_without_a_heartbeat_pin_get_a_warning()
    {
        Assert.Empty(Sample.Cart.Compile().Warnings);
        Assert.Contains(
            "heartbeat", Assert.Single(Bridged(Chip.Esp32, new BridgeOutput("m", 21, 4, 999)).Compile().Warnings));
    }

    private static Sample Bridged(Chip chip, Output output) => Sample.Cart.With(robot =>
        new Robot("", robot.States, robot.Inputs) { Chip = chip, Outputs = [output], Mixer = robot.Mixer });

    private static RobotException Refusal(Sample sample) => Assert.Throws<RobotException>(sample.Compile);
}
