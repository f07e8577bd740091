using System;
using nanoFramework.TestFramework;
using RiskLqr.Device.Doubles;
using RiskLqr.Device.Recordings;
using RiskLqr.Shared;

namespace RiskLqr.Device;

/// <summary>
/// The balancer's gains under Program.cs and the real drivers, from the registers of an MPU-6050 to the pins of a
/// TB6612. Nothing moves the robot but the test.
/// </summary>
[TestClass]
internal static class BalancerTests
{
    private const int Sda = 21, Scl = 22, Enable = 32, ArmSwitch = 16, Stop = 33;
    private const int LeftPwm = 25, LeftIn1 = 26, LeftIn2 = 27, RightPwm = 23, RightIn1 = 18, RightIn2 = 19;
    private const int TickMilliseconds = 20;

    [TestMethod]
    public static void It_arms_by_its_switch_and_drives_under_a_fall_either_way()
    {
        var imu = new Mpu6050();
        using RunningProgram program = Ready(imu);
        SimulatedChip chip = program.Chip;
        Assert.IsTrue(chip.Pwm.PeakOn(LeftPwm) == 0 && chip.Output(Enable) == 0);

        Arm(program);
        imu.Rate[1] = 1;
        program.RunFor(2 * TickMilliseconds);
        Assert.IsTrue(Left(chip) > 0.05 && Right(chip) > 0.05, "It must roll forward.");

        imu.Rate[1] = -3;
        program.RunFor(2 * TickMilliseconds);
        Assert.IsTrue(Left(chip) < -0.05 && Right(chip) < -0.05, "It must roll back.");

        chip.Pin(ArmSwitch).IsGrounded = false;
        program.RunFor(TickMilliseconds);
        AssertStopped(program, Reasons.None);
    }

    [TestMethod]
    public static void An_imu_that_loses_its_supply_for_a_moment_stops_the_motors()
    {
        var imu = new Mpu6050();
        using RunningProgram program = Ready(imu);
        Arm(program);

        imu.Reset();
        program.RunFor(TickMilliseconds);

        AssertStopped(program, Reasons.StuckSensor | Reasons.SensorAsleep);
    }

    [TestMethod]
    public static void A_bus_that_hangs_stops_the_motors_when_the_drivers_timeout_ends()
    {
        using RunningProgram program = Ready(new Mpu6050());
        Arm(program);

        program.Chip.I2c(Sda, Scl).IsShorted = true;
        program.RunFor(TickMilliseconds);
        program.RunFor(1);

        AssertStopped(program, Reasons.StaleSensor | Reasons.TransferFailed);
    }

    [TestMethod]
    public static void A_nudge_drives_one_motor_both_ways_and_ends_by_itself()
    {
        const int Ticks = 4, Level = 2000;
        using RunningProgram program = Ready(new Mpu6050());
        int[] request = new int[2 + ExcitationFormat.Levels + 2];
        request[0] = program.Status(StatusField.Ticket);
        request[1] = program.Status(StatusField.GainsCrc);
        request[2 + ExcitationFormat.NudgeTicks] = Ticks;
        request[2 + ExcitationFormat.TicksPerBit] = 1;
        request[2 + ExcitationFormat.Pattern] = int.MinValue | 5;
        request[2 + ExcitationFormat.Levels] = Level;
        double highest = 0, lowest = 0;
        SimulatedChip chip = program.Chip;
        chip.Driven = () =>
        {
            highest = Left(chip) > highest ? Left(chip) : highest;
            lowest = Left(chip) < lowest ? Left(chip) : lowest;
        };

        Assert.AreEqual((int)Outcome.Done, (int)program.Request(Message.ArmExcited, request));
        program.RunFor((Ticks + 1) * TickMilliseconds);

        // The level of 20 % and the dead band of 3 %, in the timer's 2048 steps.
        Assert.IsTrue(highest == 471 / 2048.0 && lowest == -highest && chip.Pwm.PeakOn(RightPwm) == 0);
        AssertStopped(program, Reasons.None);
    }

    /// <summary>Upright and still, after a restart that left the IMU holding the data line.</summary>
    private static RunningProgram Ready(Mpu6050 imu)
    {
        var chip = new SimulatedChip(drive: SampleRobot.DriveWith(Balancer.Gains())) { ClockReadingMicros = 100 };
        chip.Pin(Stop).IsGrounded = true;
        chip.I2c(Sda, Scl).Attach(0x68, imu);
        chip.I2c(Sda, Scl).HoldData();
        imu.OffsetDegreesPerSecond[1] = -15;
        var program = new RunningProgram(chip);
        for (int seconds = 0; program.Status(StatusField.Blockers) != 0; seconds++)
        {
            if (seconds == 6)
            {
                int blockers = program.Status(StatusField.Blockers);
                program.Dispose();
                throw new InvalidOperationException("The board stays blocked by " + blockers);
            }

            program.RunFor(1000);
        }

        return program;
    }

    private static void Arm(RunningProgram program)
    {
        program.Chip.Pin(ArmSwitch).IsGrounded = true;
        program.RunFor(5 * TickMilliseconds);
        Assert.IsTrue(program.Chip.Output(Enable) == 1, "The switch did not arm the board.");
    }

    private static void AssertStopped(RunningProgram program, Reasons fault)
    {
        SimulatedChip chip = program.Chip;
        Assert.IsTrue(chip.Output(Enable) + chip.Output(LeftPwm) + chip.Output(RightPwm) == 0);
        Assert.AreEqual((int)fault, program.Status(StatusField.LastFault));
    }

    private static double Left(SimulatedChip chip) =>
        chip.Output(LeftPwm) * (chip.Output(LeftIn1) - chip.Output(LeftIn2));

    private static double Right(SimulatedChip chip) =>
        chip.Output(RightPwm) * (chip.Output(RightIn1) - chip.Output(RightIn2));
}
