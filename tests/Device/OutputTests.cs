using System;
using nanoFramework.TestFramework;
using RiskLqr.Device.Doubles;
using RiskLqr.Esp32;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device;

/// <summary>What a servo and a motor feel from the real drivers, moment by moment.</summary>
[TestClass]
internal static class OutputTests
{
    private const int Full = OutputBinding.FullDuty;
    private const int Pwm = 25, In1 = 26, In2 = 27, Servo = 18;
    private const int ServoPeriodMicros = 20000;

    [TestMethod]
    public static void A_50_hz_servo_follows_a_loop_of_any_rate_without_a_stall()
    {
        foreach (int tickMicros in new[] { 20000, 10000, 4000 })
        {
            var rig = new Rig(SimulatedChip.Classic, ServoOutput());
            var numbers = new SeededNumbers(tickMicros);
            long start = rig.Chip.Micros;
            for (int tick = 0; tick < 150; tick++)
            {
                // The duty tells the tick. Ticks come up to 3 ms late.
                rig.PollUntil(start + ((long)tick * tickMicros) + ((numbers.Next() & 0xFFFF) % 3000));
                rig.Pins.WriteDuties(new[] { 750 + tick });

                int heard = (int)((rig.Chip.OutputNow(Servo) * Full) + 0.5) - 750;
                Assert.IsTrue((tick - heard - 1) * tickMicros <= (2 * ServoPeriodMicros) + 4000);
            }

            Assert.AreEqual(0, rig.Chip.WaitedMicros);
        }
    }

    [TestMethod]
    public static void A_stop_that_a_servo_cannot_take_yet_is_written_without_another_tick()
    {
        Rig rig = BusyServo();

        rig.Pins.WriteDuties(new[] { 750, 0, 0, 0 });
        Assert.IsTrue(rig.Chip.Output(Pwm) == 0, "The motor does not wait for the servo.");
        rig.PollUntil(rig.Chip.Micros + ServoPeriodMicros + 500);

        AssertServoStopped(rig);
    }

    [TestMethod]
    public static void A_stop_is_written_before_a_save_and_before_the_program_ends()
    {
        Rig saving = BusyServo();
        saving.Pins.WriteDuties(new[] { 750, 0, 0, 0 });
        saving.Chip.Drive.BytesUntilPowerCut = 0;
        saving.Chip.Halt = () => AssertServoStopped(saving);
        new FlashSlots(saving.Hardware.FinishOutputs).Write(0, new byte[1]);

        Rig ending = BusyServo();
        ending.Hardware.MakeSafe();
        AssertServoStopped(ending);
    }

    [TestMethod]
    public static void A_slow_channel_that_fails_between_ticks_is_reported_by_the_next()
    {
        Rig rig = BusyServo();
        rig.Pins.WriteDuties(new[] { 900, 0, 0, 0 });
        rig.Chip.Pin(Servo).IsBroken = true;
        rig.PollUntil(rig.Chip.Micros + ServoPeriodMicros + 500);

        try
        {
            rig.Pins.WriteDuties(new[] { 900, 0, 0, 0 });
            Assert.IsTrue(false, "The failure was lost.");
        }
        catch (ArgumentException)
        {
        }
    }

    [TestMethod]
    public static void A_bridge_never_drives_harder_than_it_was_told_to_in_that_direction()
    {
        foreach (string target in new[] { SimulatedChip.Classic, SimulatedChip.S3 })
        {
            foreach (int hertz in new[] { 20000, 1000, 200 })
            {
                Reverse(target, Bridge(hertz, Wiring.NoPin, 0));
                Reverse(target, Bridge(hertz, In2, 0));
                Reverse(target, Bridge(hertz, In2, Full));
            }
        }
    }

    [TestMethod]
    public static void A_fast_bridge_reverses_within_the_call()
    {
        var rig = new Rig(SimulatedChip.Classic, Bridge(20000, In2, 0));
        rig.Pins.WriteDuties(new[] { Full, Full, 0 });
        long before = rig.Chip.Micros;

        rig.Pins.WriteDuties(new[] { Full / 4, 0, Full });

        Assert.IsTrue(rig.Chip.Output(Pwm) == 0.25 && rig.Chip.Output(In1) == 0 && rig.Chip.Output(In2) == 1);
        Assert.IsTrue(rig.Chip.Micros - before < 400);
    }

    [TestMethod]
    public static void A_braking_bridge_does_not_twitch_when_the_runtime_or_the_chip_restarts()
    {
        var rig = new Rig(SimulatedChip.Classic, Bridge(1000, In2, Full));
        SimulatedChip chip = rig.Chip;
        chip.Pass(2000);
        chip.Driven = chip.TimePassed = () => Assert.IsTrue(Voltage(chip, true) == 0);

        chip.RestartRuntime();
        var hardware = new Esp32Hardware();
        hardware.Connect(new Wiring(new SensorBinding[0], new[] { Bridge(1000, In2, Full) }));
        chip.Pass(2000);
        Assert.IsTrue(chip.OutputNow(Pwm) + chip.OutputNow(In1) + chip.OutputNow(In2) == 3);

        chip.Halt = () => { };
        hardware.Restart();
        Assert.IsTrue(chip.OutputNow(Pwm) + chip.OutputNow(In1) + chip.OutputNow(In2) == 0);
    }

    /// <summary>Goes from full forward, a quarter in reverse and a stop to each other, at every phase.</summary>
    private static void Reverse(string target, OutputBinding bridge)
    {
        var rig = new Rig(target, bridge);
        bool hasTwo = bridge.PinC != Wiring.NoPin;
        int safe = bridge.SafeDuty, period = 1000000 / bridge.Hertz;
        int[][] duties = { new[] { Full, Full, 0 }, new[] { Full / 4, 0, Full }, new[] { safe, safe, safe } };
        double[] voltages = { 1, -0.25, 0 };
        rig.Chip.Driven = rig.Chip.TimePassed = () => Assert.IsTrue(Voltage(rig.Chip, hasTwo) >= -0.25);

        var numbers = new SeededNumbers(bridge.Hertz);
        for (int i = 0; i < 40; i++)
        {
            int next = (numbers.Next() & 0xFFFF) % 3;
            rig.Pins.WriteDuties(duties[next]);
            rig.PollUntil(rig.Chip.Micros + ((numbers.Next() & 0xFFFF) % period));
            if (i % 2 == 1)
            {
                rig.PollUntil(rig.Chip.Micros + (3 * period) + 1000);
                Assert.IsTrue(Voltage(rig.Chip, hasTwo) == voltages[next]);
            }
        }

        Assert.AreEqual(0, rig.Chip.WaitedMicros);
    }

    /// <summary>The share of the supply across the motor at this moment, as a driver's truth table gives it.</summary>
    private static double Voltage(SimulatedChip chip, bool hasIn2) =>
        chip.OutputNow(Pwm) * (chip.OutputNow(In1) - (hasIn2 ? chip.OutputNow(In2) : 1 - chip.OutputNow(In1)));

    /// <summary>A servo that has just been given a duty, beside a running motor.</summary>
    private static Rig BusyServo()
    {
        var rig = new Rig(SimulatedChip.Classic, ServoOutput(), Bridge(20000, In2, 0));
        rig.Chip.Pass(2 * ServoPeriodMicros);
        rig.Pins.WriteDuties(new[] { 1000, Full, Full, 0 });
        Assert.IsTrue(rig.Chip.Output(Servo) > 0.099);
        return rig;
    }

    private static void AssertServoStopped(Rig rig)
    {
        Assert.AreEqual(750, (int)((rig.Chip.Output(Servo) * Full) + 0.5));
        Assert.AreEqual(0, rig.Chip.WaitedMicros);
    }

    private static OutputBinding ServoOutput() =>
        new() { Kind = OutputKind.Pulse, PinA = Servo, Hertz = 50, SafeDuty = 750 };

    private static OutputBinding Bridge(int hertz, int pinC, int safeDuty) => new()
    {
        Kind = OutputKind.DirectionBridge,
        PinA = Pwm,
        PinB = In1,
        PinC = pinC,
        Hertz = hertz,
        SafeDuty = safeDuty,
    };

    private sealed class Rig
    {
        public readonly SimulatedChip Chip;
        public readonly Esp32Hardware Hardware;
        public readonly IPins Pins;

        public Rig(string target, params OutputBinding[] outputs)
        {
            Chip = new SimulatedChip(target);
            Hardware = new Esp32Hardware();
            Pins = Hardware.Connect(new Wiring(new SensorBinding[0], outputs));
        }

        /// <summary>Does what Program.cs does between ticks.</summary>
        public void PollUntil(long micros)
        {
            while (Chip.Micros < micros)
            {
                Chip.Pass(100);
                Hardware.FlushOutputs();
            }
        }
    }
}
