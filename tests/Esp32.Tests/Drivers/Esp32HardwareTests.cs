using System.Device.Adc;
using System.Device.Gpio;
using RiskLqr.Device.Doubles;
using RiskLqr.Firmware;
using RiskLqr.Shared;
using static RiskLqr.Esp32.Tests.Drivers.Wirings;

namespace RiskLqr.Esp32.Tests.Drivers;

public sealed class Esp32HardwareTests
{
    [Theory]
    [InlineData("ESP32_REV0", (int)Chip.Esp32)]
    [InlineData("ESP32_REV3", (int)Chip.Esp32)]
    [InlineData("ESP32_BLE_REV0", (int)Chip.Esp32)]
    [InlineData("ESP32_BLE_REV3", (int)Chip.Esp32Psram)]
    [InlineData("ESP32_PSRAM_REV3", (int)Chip.Esp32Psram)]
    [InlineData("ESP32_PICO", (int)Chip.Esp32Psram)]
    [InlineData("ESP32_S3_QUAD", (int)Chip.Esp32S3)]
    [InlineData("ESP32_S3_OCTAL", (int)Chip.Esp32S3Octal)]
    [InlineData("AtomS3", (int)Chip.Esp32S3Octal)]
    public void Knows_the_chip_by_its_runtime(string target, int chip)
    {
        _ = new SimulatedChip(target);

        Assert.Equal((Chip)chip, new Esp32Hardware().Chip);
    }

    [Theory]
    [InlineData("ESP32_C3")]
    [InlineData("ESP32_S2")]
    [InlineData("ESP32_P4_REV_LESS3")]
    public void Refuses_another_chip(string target)
    {
        _ = new SimulatedChip(target);

        Assert.Throws<NotSupportedException>(() => new Esp32Hardware());
    }

    [Fact]
    public void Counting_both_edges_gives_two_counts_a_cycle_and_ours_three()
    {
        _ = new SimulatedChip();
        var naive = new GpioPulseCounter(34, 35) { Polarity = GpioPulsePolarity.Both };
        naive.Start();
        naive.Turn(10);
        Assert.Equal(20, naive.Read().Count);

        var chip = new SimulatedChip();
        IPins pins = Connect(Of(Encoder(34, 35), Encoder(36, 39)));
        chip.Counters[34].Turn(10);
        chip.Counters[36].Turn(-7);
        Assert.Equal([30, -21], Read(pins, 0, 0));
        Assert.Equal((35, 1000), (chip.Counters[34].PinB, chip.Counters[34].FilterNanoseconds));
    }

    [Fact]
    public void A_count_saturates_and_can_be_zeroed()
    {
        var chip = new SimulatedChip();
        IPins pins = Connect(Of(Encoder(34, 35), Encoder(36, 39)));
        chip.Counters[34].Count = int.MaxValue + 1L;
        chip.Counters[36].Count = int.MinValue - 1L;
        Assert.Equal([int.MaxValue, int.MinValue], Read(pins, 0, 0));

        pins.ZeroEncoders();
        chip.Counters[34].Turn(1);
        Assert.Equal([3, 0], Read(pins, 0, 0));
    }

    [Theory]
    [InlineData(SimulatedChip.Classic, 32, 39)]
    [InlineData(SimulatedChip.S3, 1, 10)]
    public void The_adc_is_opened_by_channel_so_ours_looks_the_pin_up(string target, int first, int last)
    {
        var chip = new SimulatedChip(target);
        int[] numbers = [.. Enumerable.Range(first, last - first + 1)];
        Array.ForEach(numbers, pin => chip.Pin(pin).AdcCounts = pin);
        Assert.Throws<ArgumentException>(() => new AdcController().OpenChannel(last));

        Assert.Equal(numbers, Read(Connect(Of([.. numbers.Select(Adc)])), new int[numbers.Length]));
    }

    [Fact]
    public void Leaves_the_links_sensors_alone()
    {
        var chip = new SimulatedChip();
        chip.Pin(32).AdcCounts = 4095;

        Assert.Equal([77, 4095, 0], Read(Connect(Of(new SensorBinding(), Adc(32), Encoder(34, 35))), 77, 77, 77));
    }

    [Fact]
    public void A_broken_wire_is_a_switch_that_is_off_and_a_stop_that_is_pressed()
    {
        var chip = new SimulatedChip();
        IPins pins = Connect(new Wiring([], []) { ArmSwitchPin = 25, EmergencyStopPin = 26 });
        Assert.Equal((false, true), (pins.IsArmSwitchOn(), pins.IsEmergencyStopPressed()));

        chip.Pin(25).IsGrounded = chip.Pin(26).IsGrounded = true;
        Assert.Equal((true, false), (pins.IsArmSwitchOn(), pins.IsEmergencyStopPressed()));
    }

    [Fact]
    public void Pins_that_are_not_wired_are_not_touched()
    {
        var chip = new SimulatedChip();
        IPins pins = Connect(new Wiring([], []));

        pins.SetEnable(true);
        pins.ToggleHeartbeat();
        pins.WriteDuties([]);

        Assert.Equal((false, false), (pins.IsArmSwitchOn(), pins.IsEmergencyStopPressed()));
        Assert.Equal(0, chip.DrivenPins);
    }

    [Fact]
    public void The_duties_are_made_safe_even_if_the_enable_pin_fails()
    {
        var chip = new SimulatedChip();
        var hardware = new Esp32Hardware();
        hardware.Connect(new Wiring([], [Bridge(18, 19)]) { EnablePin = 4 }).WriteDuties([5000, 0]);
        chip.Pin(4).IsBroken = true;

        Assert.Throws<ArgumentException>(hardware.MakeSafe);
        Assert.Equal(0, chip.Output(18));
    }

    [Fact]
    public void Sleeping_a_millisecond_takes_ten_but_our_clock_shows_microseconds()
    {
        var chip = new SimulatedChip();
        Thread.Sleep(1);
        Assert.Equal(10000, chip.WaitedMicros);

        var clock = new MicrosecondClock();
        chip.Pass(1L << 32);
        Assert.Equal(clock.Micros(), chip.Micros);
    }

    [Fact]
    public void A_cut_save_destroys_its_own_file_and_spares_the_other_slot()
    {
        var chip = new SimulatedChip();
        var slots = new FlashSlots();
        Assert.Null(slots.Read(0));
        slots.Write(0, [1, 2, 3]);
        slots.Write(1, [4, 5, 6]);

        chip.Drive.BytesUntilPowerCut = 0;
        Assert.Throws<ChipHaltedException>(() => slots.Write(1, [7, 8, 9]));

        Assert.Empty(slots.Read(1)!);
        Assert.Equal([1, 2, 3], slots.Read(0));
    }

    private static IPins Connect(Wiring wiring) => new Esp32Hardware().Connect(wiring);

    private static int[] Read(IPins pins, params int[] readings)
    {
        pins.ReadSensors(readings);
        return readings;
    }
}
