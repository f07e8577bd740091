using RiskLqr.Compiler;

namespace RiskLqr.Firmware.Tests;

/// <summary>
/// Between them, the two samples hold every section of version 2. Never write them again: add new ones for a new
/// version. The expected numbers were worked out from the docs by a separate reader.
/// </summary>
public class Version2Tests
{
    private static readonly GainsFile Balancer = Open("balancer-v2.rlqr");
    private static readonly GainsFile Drone = Open("drone-mavlink-v2.rlqr");

    [Fact]
    public void A_file_with_i2c_sensors_and_direction_pins_opens_whole()
    {
        Gains gains = Balancer.Gains;
        (SensorBinding wheel, SensorBinding gyro) = (gains.Wiring.Sensors[0], gains.Wiring.Sensors[2]);
        I2cBus bus = Assert.Single(gains.Wiring.I2cBuses);
        I2cBinding imu = Assert.Single(gains.Wiring.I2cDevices);
        I2cWord tilt = gains.Wiring.Sensors[3].Word!;
        OutputBinding left = gains.Wiring.Outputs[0];

        Assert.Equal((107_374_182, 500), (gains.ArmingWindow!.Distances[1], gains.ArmingWindow.SwitchWaitTicks));
        Assert.Equal([3], gains.AddedStates!.Kinds);
        Assert.Equal([1, 1, 0, 0], gains.Wiring.Sensors.Select(sensor => sensor.Direction));
        Assert.Equal((21, 22, 400_000), (bus.DataPin, bus.ClockPin, bus.Hertz));
        Assert.Equal(
            [104, 117, 59, 14, 5, 1],
            [imu.Address, imu.IdentityRegister, imu.BurstRegister, imu.BurstBytes, imu.FrozenTicks, imu.Glitches]);
        Assert.Equal([104, 112, 113, 115, 152], imu.Identities);
        Assert.Equal(
            [(107, 128, 5), (107, 3, 1), (25, 0, 0), (26, 2, 0), (27, 8, 0), (28, 8, 0), (29, 2, 2)],
            imu.StartWrites.Select(write => (write.Register, write.Value, write.WaitTicks)));
        Assert.Equal((false, true), (wheel.IsSpeed, wheel.IsZeroWhileDisarmed));
        Assert.Equal((50, 1092, 1638), (gyro.RestOffset!.Ticks, gyro.RestOffset.MaxSpread, gyro.RestOffset.MaxOffset));
        Assert.Equal((10, 2, 16, true), (gyro.Word!.At, gyro.Word.Bytes, gyro.Word.Bits, gyro.Word.IsBigEndian));
        Assert.Equal((0, true, 8192, 4), (tilt.At, tilt.IsSigned, tilt.Gravity, tilt.UpAt));
        Assert.Equal((OutputKind.DirectionBridge, 25, 26, 27), (left.Kind, left.PinA, left.PinB, left.PinC));
        Assert.Equal([0, 9, 274_877_907, 5_497_558, 274_877_907], FirstAxis(gains));
        Assert.Equal([-2_414_359_825, -192_947_951, -2_735_815_505, 0, 0, 0], gains.Motion!.Rows[0].Coefficients);
        Assert.NotNull(Balancer.Description.Motion);
    }

    [Fact]
    public void A_file_with_an_autopilot_opens_whole()
    {
        Gains gains = Drone.Gains;
        AutopilotBinding link = gains.Wiring.Autopilot!;

        Assert.Equal(
            [25, 26, 115_200, 0, 25_000, 500, 0, 1],
            [
                link.TransmitPin, link.ReceivePin, link.BaudRate, link.SystemId,
                link.PositionMicros, link.MaxJump, link.NorthOutput, link.EastOutput,
            ]);
        Assert.Equal([0, 2, -1, 1, 3, -1], link.Sensors);
        Assert.Equal([0, 0, 2, 2, 2, 2], gains.AddedStates!.Kinds);
        Assert.Equal([0, 5, 429_496_730, 858_993_460, 0], FirstAxis(gains));
    }

    [Fact]
    public void Both_give_the_same_commands_while_held_and_then_driven()
    {
        Assert.Equal(
            [-89, 420, -138, 372, 320, 798, 864, 1344],
            Commands(Balancer, [30, -20, 5, 100], [32, -18, 40, 120], [35, -15, 90, 0], [40, -10, -60, 0]));
        Assert.Equal(
            [7, -19, 9, -33, 7, -31, -3, 9],
            Commands(Drone, [30, -20, 50, 10], [32, -18, 40, 20], [35, -15, 90, 0], [40, -10, -60, 0]));
    }

    [Theory]
    [InlineData(typeof(Message), 20, "Drive ArmExcited")]
    [InlineData(typeof(StatusField), 18, "WorstCollectionMicros")]
    [InlineData(typeof(Reasons), 17, "FarFromSetpoint SensorStarting NotEngaged CountFlickers CountsBackwards "
        + "WrongIdentity TransferFailed SensorAsleep ReadingInvalid AutopilotSilent NoPosition PositionJump "
        + "AutopilotFailsafe")]
    [InlineData(typeof(TestEvents), 8, "I2cSilent I2cAsleep I2cStranger NoAutopilotHeartbeat PositionJump")]
    [InlineData(typeof(SensorKind), 0, "Link Encoder Adc I2c Autopilot")]
    [InlineData(typeof(OutputKind), 0, "Pulse FastDecayBridge SlowDecayBridge OneWay DirectionBridge Autopilot")]
    [InlineData(typeof(Turns), 0, "None Nearest Counted")]
    [InlineData(typeof(Design.AddedStateKind), 0, "Gust SensorLag Load SensorBias")]
    public void The_new_numbers_keep_their_meaning(Type numbers, int first, string names) =>
        new Version1Tests().The_links_numbers_keep_their_meaning(numbers, first, names);

    private static int[] FirstAxis(Gains gains)
    {
        MotionAxis axis = gains.Motion!.Axes[0];
        return [axis.State, axis.Shift, axis.MaxSpeed, axis.MaxAcceleration, axis.UsualSpeed];
    }

    /// <summary>The motors are first driven in the second tick.</summary>
    private static List<int> Commands(GainsFile file, params int[][] readings)
    {
        var chain = new SignalChain(file.Gains);
        List<int> commands = [];
        foreach ((int tick, int[] reading) in readings.Index())
        {
            reading.CopyTo(chain.Signals, chain.FirstReading);
            _ = tick < 2 ? chain.EstimateHeld() : chain.Estimate();
            chain.Control();
            chain.SetApplied(tick < 1 ? file.Gains.IdleInputs : chain.Inputs);
            commands.AddRange(chain.Commands);
        }

        return commands;
    }

    private static GainsFile Open(string name) =>
        GainsFile.Open(File.ReadAllBytes(Repository.PathOf($"tests/Firmware.Tests/Frozen/{name}")));
}
