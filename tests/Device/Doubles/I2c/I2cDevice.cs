using nanoFramework.Hardware.Esp32;
using RiskLqr.Device.Doubles;

namespace System.Device.I2c;

internal enum I2cBusSpeed
{
    StandardMode,
    FastMode,
}

internal enum I2cTransferStatus
{
    UnknownError,
    FullTransfer,
    ClockStretchTimeout,
    PartialTransfer,
    SlaveAddressNotAcknowledged,
}

/// <summary>A struct, so nanoCLR allocates one for each transfer.</summary>
internal readonly struct I2cTransferResult(I2cTransferStatus status)
{
    public I2cTransferStatus Status => status;
}

internal sealed class I2cConnectionSettings(int busId, int deviceAddress, I2cBusSpeed busSpeed)
{
    public int BusId => busId;

    public int DeviceAddress => deviceAddress;

    public I2cBusSpeed BusSpeed => busSpeed;
}

/// <summary>The vendor's class takes spans, to which arrays convert by themselves.</summary>
internal sealed class I2cDevice
{
    private const int TimeoutMicros = 1_000_000;

    private readonly SimulatedChip _chip = SimulatedChip.Current;
    private readonly I2cWires _wires;
    private readonly int _address;

    public I2cDevice(I2cConnectionSettings settings)
    {
        if (settings.BusId != 1 && settings.BusId != 2)
        {
            throw new ArgumentException("CLR_E_INVALID_PARAMETER");
        }

        // Without a mapping, the classic chip's buses take pins that may well be a motor's.
        bool isFirst = settings.BusId == 1;
        int data = _chip.PinOf(isFirst ? DeviceFunction.I2C1_DATA : DeviceFunction.I2C2_DATA);
        int clock = _chip.PinOf(isFirst ? DeviceFunction.I2C1_CLOCK : DeviceFunction.I2C2_CLOCK);
        data = data >= 0 ? data : isFirst ? 18 : 25;
        clock = clock >= 0 ? clock : isFirst ? 19 : 26;
        if (_chip.Pin(data).IsReserved || _chip.Pin(clock).IsReserved)
        {
            throw new InvalidOperationException("CLR_E_FAIL");
        }

        _address = settings.DeviceAddress;
        _wires = _chip.I2c(data, clock);
        _wires.Hertz = settings.BusSpeed == I2cBusSpeed.FastMode ? 400_000 : 100_000;
    }

    public I2cTransferResult Write(byte[] buffer) => new(Transmit(buffer, null));

    public I2cTransferResult WriteRead(byte[] writeBuffer, byte[] readBuffer) => new(Transmit(writeBuffer, readBuffer));

    /// <summary>Holds up the whole program, and leaves the old bytes in the buffer if it fails.</summary>
    private I2cTransferStatus Transmit(byte[] write, byte[]? read)
    {
        _chip.Calls.I2cTransfers++;
        if (_chip.IsHollow)
        {
            return I2cTransferStatus.FullTransfer;
        }

        if (_wires.IsHung)
        {
            _chip.Stall(TimeoutMicros);
            return I2cTransferStatus.ClockStretchTimeout;
        }

        RegisterChip? target = _wires.At(_address);
        bool isDone = target != null && target.Transfer(_chip.Micros, write, read);
        int bytes = !isDone ? 1 : 1 + write.Length + (read == null ? 0 : 1 + read.Length);
        _chip.Pass(bytes * 9 * 1_000_000L / _wires.Hertz);
        return isDone ? I2cTransferStatus.FullTransfer : I2cTransferStatus.SlaveAddressNotAcknowledged;
    }
}
