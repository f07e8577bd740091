using System.Device.Gpio;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

/// <summary>
/// The pins of one wiring. It exists before it is opened, so that a half-opened one can be made safe.
/// </summary>
internal sealed class Esp32Pins(Wiring wiring) : IPins, IAutopilotPins
{
    public readonly PwmOutputs Outputs = new(wiring);

    private readonly GpioController _gpio = new();
    private WiredSensors? _sensors;
    private GpioPin? _enable;
    private GpioPin? _heartbeat;
    private GpioPin? _armSwitch;
    private GpioPin? _emergencyStop;

    public void Open(Pinout pinout)
    {
        // What guards the motors comes first, in case a program before this one left them running. Outputs open low.
        _enable = OpenIfWired(wiring.EnablePin, PinMode.Output);
        Outputs.Start(_gpio, pinout);
        _heartbeat = OpenIfWired(wiring.HeartbeatPin, PinMode.Output);
        _armSwitch = OpenIfWired(wiring.ArmSwitchPin, PinMode.InputPullUp);
        _emergencyStop = OpenIfWired(wiring.EmergencyStopPin, PinMode.InputPullUp);
        foreach (SensorBinding sensor in wiring.Sensors)
        {
            Release(sensor.PinA);
            Release(sensor.PinB);
        }

        _sensors = new WiredSensors(wiring.Sensors, pinout);
        I2c = new I2cDevices(wiring, _gpio);
        if (wiring.Autopilot is AutopilotBinding autopilot)
        {
            var uart = new UartLink(new MicrosecondClock(), autopilot.BaudRate, "COM3");
            uart.Open(autopilot);
            AutopilotPort = uart;
        }
    }

    public ILinkPort? AutopilotPort { get; private set; }

    public int FailedSensor => -1;

    public II2cPort? I2c { get; private set; }

    public Reasons ReadSensors(int[] readings)
    {
        _sensors!.Read(readings);
        return Reasons.None;
    }

    public void ZeroEncoders() => _sensors!.ZeroEncoders();

    public bool IsArmSwitchOn() => _armSwitch != null && !(bool)_armSwitch.Read();

    public bool IsEmergencyStopPressed() => _emergencyStop != null && (bool)_emergencyStop.Read();

    public void WriteDuties(int[] duties) => Outputs.Write(duties);

    public void SetEnable(bool high) => _enable?.Write(high);

    // Unlike Write, Toggle allocates nothing.
    public void ToggleHeartbeat() => _heartbeat?.Toggle();

    public void MakeSafe()
    {
        try
        {
            SetEnable(false);
        }
        finally
        {
            Outputs.WriteSafeDuties();
        }
    }

    /// <summary>A restart keeps each pin's level, and the next wiring may have a motor on any of them.</summary>
    public void Disconnect()
    {
        SetEnable(false);
        _heartbeat?.Write(false);
        Outputs.Disconnect(_gpio);
    }

    /// <summary>A restart leaves an output driving its pin, and so does giving the pin to a counter.</summary>
    private void Release(int pin)
    {
        if (OpenIfWired(pin, PinMode.Input) != null)
        {
            _gpio.ClosePin(pin);
        }
    }

    private GpioPin? OpenIfWired(int pin, PinMode mode) => pin == Wiring.NoPin ? null : _gpio.OpenPin(pin, mode);
}
