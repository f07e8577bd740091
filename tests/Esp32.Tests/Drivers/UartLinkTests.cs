using System.IO.Ports;
using nanoFramework.Hardware.Esp32;
using RiskLqr.Device.Doubles;
using RiskLqr.Shared;

namespace RiskLqr.Esp32.Tests.Drivers;

public sealed class UartLinkTests
{
    [Fact]
    public void The_port_has_no_pins_of_its_own_so_ours_maps_them()
    {
        _ = new SimulatedChip();
        Assert.Throws<ArgumentException>(new SerialPort("COM2").Open);

        var chip = new SimulatedChip(SimulatedChip.S3);
        new UartLink(new MicrosecondClock(), 115200).Open(new Pinout(Chip.Esp32S3));
        Assert.Equal((17, 18), (chip.PinOf(DeviceFunction.COM2_TX), chip.PinOf(DeviceFunction.COM2_RX)));
    }

    [Fact]
    public void A_read_waits_for_all_its_bytes_so_ours_asks_for_what_is_there()
    {
        byte[] buffer = new byte[8];
        var naive = new SimulatedChip();
        SerialPort port = OpenPlainPort();
        naive.Uart.Arrive([1, 2, 3]);
        Assert.Throws<TimeoutException>(() => port.Read(buffer, 0, 8));

        var chip = new SimulatedChip();
        UartLink link = OpenLink();
        Assert.Equal(0, link.Read(buffer, 0, 8));
        chip.Uart.Arrive([1, 2, 3]);
        Assert.Equal(2, link.Read(buffer, 1, 2));
        Assert.Equal(1, link.Read(buffer, 3, 5));
        Assert.Equal([0, 1, 2, 3, 0, 0, 0, 0], buffer);
        Assert.Equal(0, chip.WaitedMicros);
    }

    [Fact]
    public void A_burst_overflows_the_default_buffer_and_posts_events_but_not_with_ours()
    {
        var naive = new SimulatedChip();
        OpenPlainPort();
        naive.Uart.Arrive(new byte[4096]);
        Assert.Equal((256, 1), (naive.Uart.Received.Count, naive.Uart.EventsPosted));

        var chip = new SimulatedChip();
        OpenLink();
        chip.Uart.Arrive(new byte[4096]);
        Assert.Equal((4096, 0), (chip.Uart.Received.Count, chip.Uart.EventsPosted));
    }

    [Fact]
    public void A_write_beyond_the_fifo_waits_for_a_scheduler_tick()
    {
        var naive = new SimulatedChip();
        OpenPlainPort().Write(new byte[129], 0, 129);

        Assert.Equal(10000, naive.WaitedMicros);
    }

    [Theory]
    [InlineData(115200)]
    [InlineData(460800)]
    [InlineData(921600)]
    public void Ours_never_waits_loses_nothing_and_fills_most_of_the_line(int baudRate)
    {
        var chip = new SimulatedChip();
        UartLink link = OpenLink(baudRate);
        var random = new Random(baudRate);
        byte[] bytes = new byte[50000], sent = new byte[bytes.Length];
        random.NextBytes(bytes);
        long start = chip.Micros;

        for (int at = 0; at < bytes.Length; chip.Pass(random.Next(500)))
        {
            link.Write(bytes, at, Math.Min(random.Next(300), bytes.Length - at));
            at += chip.Uart.Sent.Take(sent, at, sent.Length - at);
        }

        Assert.Equal(0, chip.WaitedMicros);
        Assert.Equal(bytes, sent);
        Assert.InRange(bytes.Length * 1e7 / baudRate / (chip.Micros - start), 0.9, 1.01);
    }

    private static UartLink OpenLink(int baudRate = 921600)
    {
        var link = new UartLink(new MicrosecondClock(), baudRate);
        link.Open(new Pinout(Chip.Esp32));
        return link;
    }

    private static SerialPort OpenPlainPort()
    {
        Configuration.SetPinFunction(14, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(13, DeviceFunction.COM2_RX);
        var port = new SerialPort("COM2", 921600);
        port.Open();
        return port;
    }
}
