using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Finds the buses and devices that a robot's I2C sensors share, and gives the board their tables.</summary>
internal static class I2cBuilder
{
    /// <summary>The loop may read a device faster than it samples, which repeats a burst without any fault.</summary>
    private const int LeastFrozenTicks = 3;

    /// <summary>Sets the wiring's buses and devices, and points each word at its device.</summary>
    public static void AddTo(Wiring wiring, IReadOnlyList<Sensor> sensors, double sampleTime)
    {
        var buses = new List<I2cBus>();
        var devices = new List<I2cBinding>();
        for (int i = 0; i < sensors.Count; i++)
        {
            if (sensors[i].I2c is not { } source)
            {
                continue;
            }

            int bus = FindBus(buses, sensors[i], i);
            int device = devices.FindIndex(each => each.Bus == bus && each.Address == source.Address);
            if (device < 0)
            {
                Require(
                    devices.Count < I2cBinding.MaxCount,
                    sensors[i],
                    i,
                    $"is on one device too many: the board reads {I2cBinding.MaxCount}.");
                device = devices.Count;
                devices.Add(Bind(source, bus, sampleTime));
            }

            CheckSharing(wiring, sensors, i, device);
            devices[device].Glitches = Math.Max(devices[device].Glitches, wiring.Sensors[i].Glitches);
            wiring.Sensors[i].Word!.Device = device;
        }

        (wiring.I2cBuses, wiring.I2cDevices) = ([.. buses], [.. devices]);
    }

    private static int FindBus(List<I2cBus> buses, Sensor sensor, int index)
    {
        int bus = buses.FindIndex(each => each.DataPin == sensor.Pins[0] && each.ClockPin == sensor.Pins[1]);
        if (bus < 0)
        {
            Require(
                buses.Count < I2cBus.MaxCount,
                sensor,
                index,
                $"needs a third I2C bus, and the chip has {I2cBus.MaxCount}. Give it the pins of another sensor.");
            bus = buses.Count;
            buses.Add(new I2cBus { DataPin = sensor.Pins[0], ClockPin = sensor.Pins[1], Hertz = I2cBus.FastHertz });
        }

        buses[bus].Hertz = Math.Min(buses[bus].Hertz, sensor.I2c!.Hertz);
        return bus;
    }

    private static void CheckSharing(Wiring wiring, IReadOnlyList<Sensor> sensors, int index, int device)
    {
        const string Separate = "Give one of them another address, or other pins for the second bus.";
        I2cSource own = sensors[index].I2c!;
        for (int i = 0; i < index; i++)
        {
            if (wiring.Sensors[i].Word?.Device == device && sensors[i].I2c is { } other)
            {
                Require(
                    other.Device.Name == own.Device.Name,
                    sensors[index],
                    index,
                    $"has the address 0x{own.Address:X2}, as the {other.Device.Name} on the same bus has. {Separate}");
                Require(
                    (other.Channel.At, other.Channel.Shift) != (own.Channel.At, own.Channel.Shift),
                    sensors[index],
                    index,
                    $"reads the same word of the same device as {sensors[i].Name}. Are these two devices? {Separate}");
            }
        }
    }

    private static I2cBinding Bind(I2cSource source, int bus, double sampleTime)
    {
        DeviceTable table = source.Device;
        return new I2cBinding
        {
            Bus = bus,
            Address = source.Address,
            IdentityRegister = table.IdentityRegister,
            Identities = [.. table.Identities],
            StartWrites = [.. table.Start.Select(write => new I2cWrite
            {
                Register = write.Register,
                Value = write.Value,
                Mask = write.Mask,
                WaitTicks = write.Wait > 0 ? WiringBuilder.Ticks(write.Wait, sampleTime) : 0,
            })],
            BurstRegister = table.BurstRegister,
            BurstBytes = table.BurstBytes,
            FrozenTicks = table.FrozenAfter is { } seconds
                ? Math.Max(WiringBuilder.Ticks(seconds, sampleTime), LeastFrozenTicks)
                : 0,
            AsleepWord = table.AsleepWord,
            StatusAt = table.Status.At,
            StatusMask = table.Status.Mask,
            StatusValue = table.Status.Value,
        };
    }

    private static void Require(bool holds, Sensor sensor, int index, string complaint)
    {
        if (!holds)
        {
            throw new RobotException(RobotPart.Sensor, $"The sensor {sensor.Name} {complaint}") { Index = index };
        }
    }
}
