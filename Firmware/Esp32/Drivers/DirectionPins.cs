using System.Device.Gpio;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

/// <summary>The direction pins of one bridge, which follow its PWM channel in an array of duties.</summary>
internal sealed class DirectionPins(PwmBinding[] bindings, int first, int count)
{
    private readonly GpioPin[] _pins = new GpioPin[count];
    private readonly int[] _levels = new int[count];

    /// <summary>They open low.</summary>
    public void Open(GpioController gpio)
    {
        for (int i = 0; i < count; i++)
        {
            _pins[i] = gpio.OpenPin(bindings[first + i].Pin, PinMode.Output);
        }
    }

    public bool AreAt(int[] duties) => duties[first] == _levels[0] && duties[first + count - 1] == _levels[count - 1];

    public void Set(int[] duties)
    {
        for (int i = 0; i < count; i++)
        {
            if (duties[first + i] != _levels[i])
            {
                // Unlike Write, Toggle allocates nothing.
                _pins[i].Toggle();
                _levels[i] = duties[first + i];
            }
        }
    }
}
