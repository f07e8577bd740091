using System.Device.Pwm;
using nanoFramework.Hardware.Esp32;
using RiskLqr.Device.Doubles;
using RiskLqr.Firmware;
using RiskLqr.Shared;
using static RiskLqr.Esp32.Tests.Drivers.Wirings;

namespace RiskLqr.Esp32.Tests.Drivers;

/// <summary>Each trap first bites the obvious use of the vendor's API, then misses the driver.</summary>
public sealed class PwmOutputsTests
{
    [Fact]
    public void Stopping_one_channel_freezes_the_others_so_ours_disarms_by_duty()
    {
        var naive = new SimulatedChip();
        PwmChannel left = Create(18, DeviceFunction.PWM1, 0.5), right = Create(19, DeviceFunction.PWM2, 0.5);
        left.Start();
        right.Start();
        left.Stop();
        right.DutyCycle = 0;
        Assert.Equal(0.5, naive.Output(19));

        var chip = new SimulatedChip();
        var hardware = new Esp32Hardware();
        IPins pins = hardware.Connect(Of(Bridge(18, 19)));
        pins.WriteDuties([5000, 5000]);
        hardware.MakeSafe();
        Assert.Equal((0, 0), (chip.Output(18), chip.Output(19)));
        pins.WriteDuties([0, 2500]);
        Assert.Equal(0.25, chip.Output(19));
    }

    [Fact]
    public void A_channel_starts_at_half_duty_unless_told_so_ours_starts_at_the_safe_one()
    {
        var naive = new SimulatedChip();
        Configuration.SetPinFunction(18, DeviceFunction.PWM1);
        PwmChannel.CreateFromPin(18)!.Start();
        Assert.Equal(0.5, naive.Output(18));

        var chip = new SimulatedChip();
        Connect(Of(Bridge(18, 19), Pulse(21, 100, 1250)));
        Assert.Equal([0, 0, 0.125], new[] { 18, 19, 21 }.Select(chip.Pwm.PeakOn));
    }

    [Fact]
    public void Creating_after_a_start_writes_to_a_channel_that_is_not_set_up_so_ours_creates_all_first()
    {
        var naive = new SimulatedChip();
        Create(18, DeviceFunction.PWM1, 0).Start();
        Create(19, DeviceFunction.PWM2, 0).Start();
        Assert.Equal(1, naive.Pwm.WritesBeforeSetUp);

        var chip = new SimulatedChip();
        Connect(Of(Bridge(18, 19), Bridge(21, 22)));
        Assert.Equal(0, chip.Pwm.WritesBeforeSetUp);
    }

    [Fact]
    public void Plain_division_lands_573_duties_a_step_low_and_ours_none()
    {
        IEnumerable<int> duties = Enumerable.Range(0, 10001);

        // At 200 Hz the timer is fine enough to show every step.
        var naive = new SimulatedChip();
        PwmChannel channel = Create(18, DeviceFunction.PWM1, 0, hertz: 200);
        channel.Start();
        Assert.Equal(573, duties.Count(duty => IsOff(naive, duty, () => channel.DutyCycle = duty / 10000.0)));

        var chip = new SimulatedChip();
        IPins pins = Connect(Of(Pulse(18, 200, 0)));
        Assert.Equal(0, duties.Count(duty => IsOff(chip, duty, () => pins.WriteDuties([duty]))));

        static bool IsOff(SimulatedChip chip, int duty, Action write)
        {
            chip.Pass(10000);
            write();
            return Math.Round(chip.Output(18) * 10000) != duty;
        }
    }

    [Fact]
    public void Pairs_share_a_frequency_so_ours_keeps_unlike_outputs_apart()
    {
        var naive = new SimulatedChip();
        PwmChannel servo = Create(21, DeviceFunction.PWM1, 0.1, hertz: 100), motor = Create(18, DeviceFunction.PWM2, 0);
        servo.Start();
        motor.Start();
        Assert.Equal(20000, naive.Pwm.HertzOn(21));

        var chip = new SimulatedChip();
        Connect(Of(Pulse(21, 100, 1000), Bridge(18, 19)));
        Assert.Equal([100, 20000, 20000], new[] { 21, 18, 19 }.Select(chip.Pwm.HertzOn));
    }

    [Fact]
    public void Full_duty_wraps_at_a_low_frequency_so_the_wiring_check_refuses_it()
    {
        var naive = new SimulatedChip();
        Create(18, DeviceFunction.PWM1, 1, hertz: WiringCheck.WrappingHertz).Start();
        Assert.Equal(0.18, naive.Output(18), tolerance: 0.005);

        OutputBinding bridge = Bridge(18, 19);
        (bridge.Hertz, bridge.Min, bridge.Max) = (WiringCheck.WrappingHertz, -10000, 10000);
        Assert.Equal(WiringProblem.DutyWraps, new WiringCheck(Of(bridge), Chip.Esp32, 20000).Problem);

        bridge.Hertz++;
        Assert.Equal(WiringProblem.None, new WiringCheck(Of(bridge), Chip.Esp32, 20000).Problem);
        var chip = new SimulatedChip();
        Connect(Of(bridge)).WriteDuties([10000, 0]);
        Assert.Equal(1, chip.Output(18));
    }

    [Fact]
    public void A_second_write_within_a_period_stalls_but_not_at_the_slowest_frequency_allowed()
    {
        var naive = new SimulatedChip();
        PwmChannel channel = Create(18, DeviceFunction.PWM1, 0.1, hertz: 100);
        channel.Start();
        channel.DutyCycle = 0.15;
        Assert.InRange(naive.WaitedMicros, 9950, 10050);

        var chip = new SimulatedChip();
        IPins pins = Connect(Of(Pulse(18, WiringCheck.SlowestHertz(new Pinout(Chip.Esp32), 20000), 1000)));
        for (int tick = 0; tick < 100; tick++)
        {
            // Every other tick is late by nearly a fifth of the period.
            chip.Pass(tick % 2 == 0 ? 23900 : 16100);
            pins.WriteDuties([1500]);
        }

        Assert.Equal(0, chip.WaitedMicros);
    }

    [Fact]
    public void A_pin_stays_routed_through_a_reset_so_ours_cuts_it_loose_first()
    {
        var naive = new SimulatedChip();
        using (PwmChannel old = Create(18, DeviceFunction.PWM1, 0))
        {
            old.Start();
        }

        naive.SoftwareReset();
        Create(21, DeviceFunction.PWM1, 0.75).Start();
        Assert.Equal(0.75, naive.Output(18));

        var chip = new SimulatedChip();
        var hardware = new Esp32Hardware();
        hardware.Connect(Of(Bridge(18, 19, safeDuty: 10000)));
        Assert.Throws<ChipHaltedException>(hardware.Restart);
        Assert.NotEqual(SimulatedChip.Never, chip.ResetAskedAt);
        chip.SoftwareReset();
        Connect(Of(Bridge(21, 22))).WriteDuties([7500, 7500]);
        Assert.Equal([0, 0, 0.75], new[] { 18, 19, 21 }.Select(chip.Output));
    }

    [Fact]
    public void Motors_outlive_a_restart_of_the_runtime_until_ours_connects_again()
    {
        var chip = new SimulatedChip();
        Wiring wiring = Of(Bridge(18, 19));
        wiring.EnablePin = 4;
        IPins pins = Connect(wiring);
        pins.SetEnable(true);
        pins.WriteDuties([7500, 0]);

        chip.RestartRuntime();
        Assert.Equal((0.75, 1), (chip.Output(18), chip.Output(4)));

        Connect(wiring);
        Assert.Equal((0, 0), (chip.Output(18), chip.Output(4)));
    }

    [Fact]
    public void A_failing_channel_does_not_keep_the_others_running()
    {
        var chip = new SimulatedChip();
        IPins pins = Connect(Of(Bridge(18, 19), Bridge(21, 22)));
        pins.WriteDuties([5000, 0, 5000, 0]);

        chip.Pin(18).IsBroken = true;
        Assert.Throws<ArgumentException>(() => pins.WriteDuties([0, 0, 0, 0]));
        Assert.Equal((0.5, 0), (chip.Output(18), chip.Output(21)));
    }

    [Theory]
    [InlineData(SimulatedChip.Classic, 16)]
    [InlineData(SimulatedChip.S3, 8)]
    public void Every_channel_of_the_chip_reaches_its_own_pin(string target, int channels)
    {
        var chip = new SimulatedChip(target);
        int[] numbers = [.. Enumerable.Range(1, channels)];

        Connect(Of([.. numbers.Select(pin => Pulse(pin, 400, 0))])).WriteDuties([.. numbers.Select(n => n * 625)]);

        Assert.Equal(numbers.Select(n => n / 16.0), numbers.Select(chip.Output));
    }

    [Fact]
    public void A_channel_that_the_chip_lacks_is_an_error_and_starts_nothing()
    {
        var chip = new SimulatedChip(SimulatedChip.S3);
        Wiring nine = Of([.. Enumerable.Range(1, 9).Select(pin => Pulse(pin, 400, 4000))]);

        Assert.Throws<InvalidOperationException>(() => Connect(nine));
        Assert.Equal(0, chip.DrivenPins);
    }

    private static IPins Connect(Wiring wiring) => new Esp32Hardware().Connect(wiring);

    private static PwmChannel Create(int pin, DeviceFunction function, double duty, int hertz = 20000)
    {
        Configuration.SetPinFunction(pin, function);
        return PwmChannel.CreateFromPin(pin, hertz, duty)!;
    }
}
