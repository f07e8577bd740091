using System;
using System.Collections;
using System.Device.Gpio;
using nanoFramework.Hardware.Esp32;

namespace RiskLqr.Device.Doubles;

/// <summary>
/// The state behind the doubles of the vendor's API: peripherals, pins and a clock that only the firmware moves.
/// The doubles behave as the ESP32 port of nanoFramework 1.17 reads, traps included. None was compared with a chip.
/// They compile for desktop .NET and for nanoCLR, where a running program's calls allocate only if the vendor's do.
/// </summary>
internal sealed class SimulatedChip
{
    public const string Classic = "ESP32_REV3";
    public const string S3 = "ESP32_S3_QUAD";
    public const long Never = long.MaxValue;

    private const int SchedulerTickMicros = 10_000;
    private const int PinCount = 49;

    private readonly PinState?[] _pins = new PinState[PinCount];
    private readonly I2cWires?[] _i2cWires = new I2cWires[PinCount];
    private readonly ArrayList _functions = new();
    private readonly ArrayList _pinOfFunction = new();

    /// <summary>Powers a chip up, in place of the last. Tests that do so cannot run side by side.</summary>
    public SimulatedChip(string target = Classic, InternalDrive? drive = null)
    {
        Target = target;
        IsS3 = target.Contains("S3");
        Drive = drive ?? new InternalDrive();
        Pwm = new PwmPeripheral(this);
        Uart = new UartPeripheral(this, DeviceFunction.COM2_TX, DeviceFunction.COM2_RX);
        ThirdUart = new UartPeripheral(this, DeviceFunction.COM3_TX, DeviceFunction.COM3_RX);
        Current = this;
    }

    public static SimulatedChip Current { get; set; } = null!;

    public string Target { get; }

    public bool IsS3 { get; }

    public VendorCalls Calls { get; set; } = new();

    /// <summary>PWM and I2C do nothing but count, so that a benchmark does not time their simulation.</summary>
    public bool IsHollow { get; set; }

    public long Micros { get; private set; } = 1_000_000;

    /// <summary>A program that only polls must see time pass, so each reading of the clock takes this long.</summary>
    public int ClockReadingMicros { get; set; } = 25;

    /// <summary>How long the program has been held up by calls that wait.</summary>
    public long WaitedMicros { get; private set; }

    public PwmPeripheral Pwm { get; }

    /// <summary>COM2, the link to the PC.</summary>
    public UartPeripheral Uart { get; }

    /// <summary>COM3.</summary>
    public UartPeripheral ThirdUart { get; }

    public InternalDrive Drive { get; }

    /// <summary>The pulse counters in use, by their pin A.</summary>
    public GpioPulseCounter[] Counters { get; private set; } = new GpioPulseCounter[PinCount];

    public int CountersTaken { get; set; }

    public long ResetAskedAt { get; set; } = Never;

    /// <summary>Called whenever time has passed. It need not return.</summary>
    public Action? TimePassed { get; set; }

    /// <summary>Called whenever a pin's level, mode or duty has been set.</summary>
    public Action? Driven { get; set; }

    /// <summary>Called when a reset ends the program. It must not return.</summary>
    public Action Halt { get; set; } = () => throw new ChipHaltedException();

    /// <summary>How many pins the chip drives, high or low.</summary>
    public int DrivenPins
    {
        get
        {
            int count = 0;
            foreach (PinState? pin in _pins)
            {
                count += pin != null && pin.IsDriven ? 1 : 0;
            }

            return count;
        }
    }

    public PinState Pin(int number) => _pins[number] ??= new PinState();

    /// <summary>The I2C wires on two pins. A data line with another clock line than its own reaches nothing.</summary>
    public I2cWires I2c(int dataPin, int clockPin)
    {
        I2cWires wires = _i2cWires[dataPin] ??= new I2cWires(Pin(clockPin));
        return wires.Clock == Pin(clockPin) ? wires : new I2cWires(Pin(clockPin));
    }

    /// <summary>The share of time for which the chip drives a pin high, once its latest duty has latched.</summary>
    public double Output(int pin) => OutputAt(pin, Never);

    /// <summary>The same at this moment, when the duty before may still be in force.</summary>
    public double OutputNow(int pin) => OutputAt(pin, Micros);

    public void Map(DeviceFunction function, int pin)
    {
        _functions.Insert(0, (int)function);
        _pinOfFunction.Insert(0, pin);
    }

    /// <summary>The pin that was last given a function, or -1.</summary>
    public int PinOf(DeviceFunction function) =>
        _functions.Contains((int)function) ? (int)_pinOfFunction[_functions.IndexOf((int)function)]! : -1;

    public void Drove() => Driven?.Invoke();

    public void Pass(long micros)
    {
        Micros += micros;
        if (Micros - 1_000_000 >= ResetAskedAt)
        {
            Halt();
        }

        TimePassed?.Invoke();
    }

    public void Stall(long micros)
    {
        WaitedMicros += micros;
        Pass(micros);
    }

    /// <summary>A thread that waits is woken at the scheduler's next tick.</summary>
    public void Wait(long micros) => Stall(micros + SchedulerTickMicros - ((Micros + micros) % SchedulerTickMicros));

    /// <summary>
    /// The runtime starts afresh. Peripherals and the native drivers' own variables stay as they are.
    /// </summary>
    public void RestartRuntime()
    {
        ResetAskedAt = Never;
        Counters = new GpioPulseCounter[PinCount];
        CountersTaken = 0;
        Uart.IsOpen = ThirdUart.IsOpen = false;
        foreach (PinState? pin in _pins)
        {
            if (pin != null)
            {
                pin.IsReserved = false;
            }
        }
    }

    /// <summary>A software reset clears the native drivers' variables too, but not the routing of the pins.</summary>
    public void SoftwareReset()
    {
        RestartRuntime();
        _functions.Clear();
        _pinOfFunction.Clear();
        Pwm.ForgetDriverState();
    }

    private double OutputAt(int number, long micros)
    {
        PinState pin = Pin(number);
        return pin.Waveform != null ? pin.Waveform.DutyAt(micros) : pin.IsOutput && pin.Level ? 1 : 0;
    }
}

internal sealed class PinState
{
    public bool IsReserved;
    public bool IsOutput;
    public bool IsPulledUp;
    public bool Level;
    public int Edges;

    /// <summary>The PWM channel that is routed to it.</summary>
    public Waveform? Waveform;

    /// <summary>Whether a contact outside the chip holds it at ground.</summary>
    public bool IsGrounded { get; set; }

    public int AdcCounts { get; set; }

    public bool IsBroken { get; set; }

    public bool IsDriven => IsOutput || Waveform != null;
}

internal sealed class ChipHaltedException : Exception;
