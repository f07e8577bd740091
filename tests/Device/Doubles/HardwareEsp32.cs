using RiskLqr.Device.Doubles;

namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction
{
    I2C1_DATA = 0x20100,
    I2C1_CLOCK = 0x20101,
    I2C2_DATA = 0x20200,
    I2C2_CLOCK = 0x20201,
    COM2_TX = 0x30200,
    COM2_RX = 0x30201,
    COM3_TX = 0x30300,
    COM3_RX = 0x30301,
    PWM1 = 0x40100,
    PWM2 = 0x40200,
    PWM3 = 0x40300,
}

internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => SimulatedChip.Current.Map(value, pin);
}

internal static class HighResTimer
{
    public static ulong GetCurrent()
    {
        SimulatedChip chip = SimulatedChip.Current;
        chip.Calls.Clock++;
        chip.Pass(chip.ClockReadingMicros);
        return (ulong)chip.Micros;
    }
}
