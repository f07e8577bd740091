using System.Numerics;
using RiskLqr.Device.Doubles;
using RiskLqr.Shared;
using static RiskLqr.Esp32.Tests.Sensors.SensorBench;

namespace RiskLqr.Esp32.Tests.Sensors;

/// <summary>Each preset, and the manual's description of a chip, against a model of that chip's registers.</summary>
public sealed class InertialSensorTests
{
    private const double Gravity = 9.80665;

    public static TheoryData<string, int> Presets => new()
    {
        { "MPU-6050", 0x68 }, { "mpu6050", 0x70 }, { "mpu6050", 0x71 }, { "mpu6050", 0x73 }, { "mpu6050", 0x98 },
        { "lsm6ds3", 0x69 }, { "LSM6DS3TR-C", 0x6A }, { "lsm6dso", 0x6C }, { "ICM-42688-P", 0x47 },
    };

    public static TheoryData<string, int> Families =>
        new() { { "mpu6050", 0x68 }, { "lsm6dso", 0x6C }, { "icm42688", 0x47 }, { "bmi160", 0xD1 } };

    [Theory]
    [MemberData(nameof(Presets))]
    public void Every_axis_reads_in_si_units_with_the_gyros_offset_taken_off(string device, int identity)
    {
        string[] channels = ["gyro_x", "gyro_y", "-gyro_z", "accel_x", "accel_y", "accel_z"];
        var bench = new SensorBench(string.Concat(channels.Select(channel => I2c(device, channel))), limit: 30);
        InertialChip chip = Attach(bench, identity);
        new double[] { 20, -20, 3 }.CopyTo(chip.OffsetDegreesPerSecond, 0);
        bench.Arm();

        new[] { 7.5, -2, 0.5 }.CopyTo(chip.Rate, 0);
        new[] { -25, 4, 15.0 }.CopyTo(chip.Force, 0);
        bench.Run(SampleTime);

        Assert.Equal([7.5, -2, -0.5], bench.Readings[..3], Within(0.02));
        Assert.Equal([-25, 4, 15], bench.Readings[3..], Within(0.15));
        Assert.True(bench.Supervisor.IsArmed);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_dip_in_the_supply_disarms_at_once_and_the_chip_comes_back_with_its_ranges(string device, int identity)
    {
        (SensorBench bench, InertialChip chip) = ArmedGyro(device, identity);

        chip.Reset();
        bench.Run(SampleTime);
        AssertFault(bench, Reasons.SensorAsleep);

        bench.Run(3);
        chip.Rate[1] = 2;
        bench.Run(SampleTime);
        Assert.Equal(2, bench.Readings[0], tolerance: 0.02);
        Assert.Equal(ArmState.Faulted, bench.Supervisor.State);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_failed_transfer_is_a_fault_though_the_old_bytes_are_plausible(string device, int identity)
    {
        (SensorBench bench, InertialChip chip) = ArmedGyro(device, identity);

        chip.TransfersToSpoil = 1;
        bench.Run(SampleTime);

        AssertFault(bench, Reasons.TransferFailed);
    }

    [Fact]
    public void As_many_failed_transfers_as_the_design_allows_are_ridden_out()
    {
        (SensorBench bench, InertialChip chip) = ArmedGyro("mpu6050", 0x68, "glitches = 2");

        chip.TransfersToSpoil = 2;
        bench.Run(0.1);
        Assert.True(bench.Supervisor.IsArmed);

        chip.TransfersToSpoil = 3;
        bench.Run(3 * SampleTime);
        AssertFault(bench, Reasons.TransferFailed);
    }

    [Fact]
    public void A_chip_that_repeats_its_last_sample_is_asleep_after_a_tenth_of_a_second()
    {
        (SensorBench bench, InertialChip chip) = ArmedGyro("mpu6050", 0x68);

        ((Mpu6050)chip).FallAsleep();
        bench.Run(0.09);
        Assert.True(bench.Supervisor.IsArmed);
        bench.Run(SampleTime);

        AssertFault(bench, Reasons.SensorAsleep);
    }

    [Fact]
    public void Nothing_is_written_to_another_chip_at_the_same_address()
    {
        var bench = new SensorBench(I2c("mpu6050", "gyro_y"));
        Icm42688 stranger = bench.Attach(new Icm42688(), 0x68);

        bench.Run(3);

        Assert.True(bench.Supervisor.Conditions.HasFlag(Reasons.WrongIdentity));
        Assert.Equal(0, stranger.Writes);
    }

    [Fact]
    public void A_clone_with_a_new_identity_at_the_other_address_needs_only_its_keys()
    {
        var bench = new SensorBench(I2c("mpu6050", "gyro_y", "identities = [0x72]\naddress = 0x69"));
        bench.Attach(new Mpu6050(0x72), 0x69);

        bench.Arm();
    }

    [Fact]
    public void No_offset_is_taken_from_a_robot_that_swings_or_that_turns_faster_than_any_offset()
    {
        var bench = new SensorBench(I2c("mpu6050", "gyro_y"));
        Mpu6050 chip = bench.Attach(new Mpu6050(), 0x68);

        bench.Run(4, () => chip.Rate[1] = 0.2 * Math.Sin(bench.Chip.Micros * 6e-6));
        Assert.True(bench.Supervisor.Conditions.HasFlag(Reasons.SensorStarting));
        bench.Run(4, () => chip.Rate[1] = double.DegreesToRadians(30));
        Assert.True(bench.Supervisor.Conditions.HasFlag(Reasons.SensorStarting));

        chip.Rate[1] = 0;
        bench.Arm();
    }

    [Theory]
    [InlineData(true, 0, 0.05)]
    [InlineData(false, 0.5, 1)]
    public void The_filter_follows_an_offset_that_changes_after_arming(bool tracks, double least, double most)
    {
        const double Change = 5;
        (SensorBench bench, InertialChip chip) =
            ArmedGyro("mpu6050", 0x68, $"track_offset = {(tracks ? "true" : "false")}\n[estimator]");

        chip.OffsetDegreesPerSecond[1] += Change;
        bench.Run(900, () => chip.Rate[1] = (0.9 * chip.Rate[1]) + (0.1 * bench.Input));

        Assert.InRange(Math.Abs(double.RadiansToDegrees(chip.Rate[1])) / Change, least, most);
    }

    [Theory]
    [InlineData("tilt_x", "z")]
    [InlineData("tilt_y", "z")]
    [InlineData("tilt_y", "-z")]
    [InlineData("tilt_y", "x")]
    [InlineData("tilt_z", "-x")]
    [InlineData("tilt_z", "y")]
    public void A_tilt_has_the_sign_of_the_gyro_and_upside_down_is_not_upright(string channel, string up)
    {
        var bench = new SensorBench(
            I2c("mpu6050", channel, $"up = \"{up}\"") + I2c("mpu6050", "gyro_x") + "[estimator]");
        Mpu6050 chip = bench.Attach(new Mpu6050(), 0x68);
        double ReadAt(double tilt)
        {
            // The chip turns one way, so to the chip the vertical turns the other.
            Vector3 about = default, vertical = default;
            about[channel[^1] - 'x'] = 1;
            vertical[up[^1] - 'x'] = up[0] == '-' ? -1 : 1;
            vertical = Vector3.Transform(vertical, Quaternion.CreateFromAxisAngle(about, (float)-tilt));
            bench.Run(0.5, () => Array.ForEach([0, 1, 2], axis => chip.Force[axis] = Gravity * vertical[axis]));
            return bench.Readings[0];
        }

        Assert.Equal(0.2, ReadAt(0.2), tolerance: 0.015);
        Assert.Equal(-0.1, ReadAt(-0.1), tolerance: 0.015);
        Assert.InRange(ReadAt(Math.PI - 0.1), 1.8, 2);
    }

    private static Func<double, double, bool> Within(double tolerance) => (a, b) => Math.Abs(a - b) <= tolerance;

    private static InertialChip Attach(SensorBench bench, int identity) => identity switch
    {
        0x69 or 0x6A or 0x6C => bench.Attach(new Lsm6(identity), 0x6A),
        0x47 => bench.Attach(new Icm42688(), 0x68),
        0xD1 => bench.Attach(new Bmi160(), 0x68),
        _ => bench.Attach(new Mpu6050(identity), 0x68),
    };

    private static (SensorBench Bench, InertialChip Chip) ArmedGyro(string device, int identity, string more = "")
    {
        string manual = System.IO.File.ReadAllText(Repository.PathOf("docs/sensors.md"));
        string described = manual.Split("```toml")[^1].Split("```")[0];
        var bench = new SensorBench(described + I2c(device, "gyro_y", more));
        InertialChip chip = Attach(bench, identity);
        chip.OffsetDegreesPerSecond[1] = -7;
        bench.Arm();
        return (bench, chip);
    }

    private static void AssertFault(SensorBench bench, Reasons detail)
    {
        Assert.Equal(ArmState.Faulted, bench.Supervisor.State);
        Assert.Equal(detail, bench.Supervisor.LastFault & Reasons.SensorDetails);
        Assert.Equal(0, bench.Supervisor.FaultySensor);
    }
}
