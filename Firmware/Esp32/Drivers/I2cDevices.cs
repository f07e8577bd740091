using System.Device.Gpio;
using System.Device.I2c;
using nanoFramework.Hardware.Esp32;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

/// <summary>The I2C buses of a wiring, and the devices on them.</summary>
internal sealed class I2cDevices : II2cPort
{
    /// <summary>Enough for a device to finish any byte and its acknowledgement.</summary>
    private const int ClocksToFreeBus = 9;

    private readonly I2cDevice[] _devices;

    public I2cDevices(Wiring wiring, GpioController gpio)
    {
        for (int i = 0; i < wiring.I2cBuses.Length; i++)
        {
            I2cBus bus = wiring.I2cBuses[i];
            Free(bus, gpio);
            Configuration.SetPinFunction(bus.DataPin, i == 0 ? DeviceFunction.I2C1_DATA : DeviceFunction.I2C2_DATA);
            Configuration.SetPinFunction(bus.ClockPin, i == 0 ? DeviceFunction.I2C1_CLOCK : DeviceFunction.I2C2_CLOCK);
        }

        _devices = new I2cDevice[wiring.I2cDevices.Length];
        for (int i = 0; i < _devices.Length; i++)
        {
            I2cBinding device = wiring.I2cDevices[i];
            bool isFast = wiring.I2cBuses[device.Bus].Hertz == I2cBus.FastHertz;
            _devices[i] = new I2cDevice(new I2cConnectionSettings(
                device.Bus + 1, device.Address, isFast ? I2cBusSpeed.FastMode : I2cBusSpeed.StandardMode));
        }
    }

    public I2cResult Transfer(int device, byte[] write, byte[]? read)
    {
        I2cDevice target = _devices[device];
        I2cTransferStatus status = read == null ? target.Write(write).Status : target.WriteRead(write, read).Status;
        return status == I2cTransferStatus.FullTransfer ? I2cResult.Done
            : status == I2cTransferStatus.ClockStretchTimeout ? I2cResult.TimedOut
            : I2cResult.NotAcknowledged;
    }

    /// <summary>
    /// A restart in the middle of a transfer leaves a device holding the data line. Clocks let it finish, and a stop
    /// ends the transfer. The pins are closed again, because the I2C driver refuses pins that are open.
    /// </summary>
    private static void Free(I2cBus bus, GpioController gpio)
    {
        GpioPin clock = gpio.OpenPin(bus.ClockPin, PinMode.OutputOpenDrainPullUp);
        for (int i = 0; i < ClocksToFreeBus; i++)
        {
            clock.Write(true);
            clock.Write(false);
        }

        GpioPin data = gpio.OpenPin(bus.DataPin, PinMode.OutputOpenDrainPullUp);
        data.Write(false);
        clock.Write(true);
        data.Write(true);
        gpio.ClosePin(bus.DataPin);
        gpio.ClosePin(bus.ClockPin);
    }
}
