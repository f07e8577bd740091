using RiskLqr.Device.Doubles;

namespace System.Device.Gpio;

internal enum PinMode
{
    Input,
    InputPullDown,
    InputPullUp,
    Output,
    OutputOpenDrain,
    OutputOpenDrainPullUp,
}

/// <summary>A struct, so nanoCLR allocates wherever one is made or copied.</summary>
internal readonly struct PinValue
{
    private readonly byte _value;

    private PinValue(byte value) => _value = value;

    public static PinValue High => new(1);

    public static PinValue Low => new(0);

    public static implicit operator PinValue(bool value) => value ? High : Low;

    public static explicit operator bool(PinValue value) => value._value != 0;
}

internal sealed class GpioController
{
    private readonly SimulatedChip _chip = SimulatedChip.Current;

    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        if (pinNumber < 0 || _chip.Pin(pinNumber).IsReserved)
        {
            throw new InvalidOperationException();
        }

        PinState pin = _chip.Pin(pinNumber);
        pin.IsReserved = true;
        Configure(pin, mode);
        return new GpioPin(_chip, pin);
    }

    /// <summary>Leaves the pin an input, without its pull-up.</summary>
    public void ClosePin(int pinNumber)
    {
        PinState pin = _chip.Pin(pinNumber);
        if (!pin.IsReserved)
        {
            throw new InvalidOperationException();
        }

        pin.IsReserved = false;
        Configure(pin, PinMode.Input);
    }

    private void Configure(PinState pin, PinMode mode)
    {
        pin.Waveform = null;
        pin.IsOutput = mode >= PinMode.Output;
        pin.IsPulledUp = mode == PinMode.InputPullUp;
        pin.Level = false;
        _chip.Drove();
    }
}

internal sealed class GpioPin(SimulatedChip chip, PinState pin)
{
    private readonly object _lock = new();
    private readonly PinValue _high = PinValue.High;
    private readonly PinValue _low = PinValue.Low;

    // Copying a field makes one new struct, as the native call does.
    public PinValue Read()
    {
        chip.Calls.PinReads++;
        return pin.IsPulledUp && !pin.IsGrounded ? _high : _low;
    }

    public void Write(PinValue value)
    {
        lock (_lock)
        {
            Set((bool)value);
        }
    }

    public void Toggle()
    {
        chip.Calls.Toggles++;
        Set(!pin.Level);
    }

    private void Set(bool level)
    {
        if (!pin.IsOutput || pin.IsBroken)
        {
            throw new ArgumentException("CLR_E_INVALID_PARAMETER");
        }

        pin.Edges += pin.Level == level ? 0 : 1;
        pin.Level = level;
        chip.Drove();
    }
}
