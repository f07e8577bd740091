using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Writes what <see cref="SensingSection"/> reads.</summary>
internal static class SensingWriter
{
    public static void Write(SectionWriter file, Wiring wiring)
    {
        file.Add(wiring.I2cBuses.Length);
        foreach (I2cBus bus in wiring.I2cBuses)
        {
            file.Add(bus.DataPin, bus.ClockPin, bus.Hertz);
        }

        file.Add(wiring.I2cDevices.Length);
        foreach (I2cBinding device in wiring.I2cDevices)
        {
            WriteDevice(file, device);
        }

        foreach (SensorBinding sensor in wiring.Sensors)
        {
            file.Add(Flag(sensor.IsSpeed), Flag(sensor.IsZeroWhileDisarmed));
            file.Add(sensor.RestOffset is { } rest ? [rest.Ticks, rest.MaxSpread, rest.MaxOffset] : [0]);
            if (sensor.Word is { } word)
            {
                file.Add(word.Device, word.Bytes, word.At, Flag(word.IsBigEndian), word.Bits, word.Shift);
                file.Add(Flag(word.IsSigned), (int)word.Turns, word.Centre, word.Gravity, word.UpAt);
            }
        }
    }

    private static void WriteDevice(SectionWriter file, I2cBinding device)
    {
        file.Add(device.Bus, device.Address, device.IdentityRegister, device.Identities.Length);
        file.Add(device.Identities);
        file.Add(device.StartWrites.Length);
        foreach (I2cWrite write in device.StartWrites)
        {
            file.Add(write.Register, write.Value, write.Mask, write.WaitTicks);
        }

        file.Add(device.BurstRegister, device.BurstBytes, device.FrozenTicks, device.AsleepWord);
        file.Add(device.StatusAt, device.StatusMask, device.StatusValue, device.Glitches);
    }

    private static int Flag(bool isSet) => isSet ? 1 : 0;
}
