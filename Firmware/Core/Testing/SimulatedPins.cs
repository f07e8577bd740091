using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>Pins that exist in memory alone.</summary>
internal sealed class SimulatedPins : IPins, IAutopilotPins
{
    public readonly int[] Readings;
    public readonly int[] Duties;
    public readonly SimulatedI2c Devices;
    public bool SwitchOn;
    public bool StopPressed;
    public bool Enable;
    public bool HeartbeatLevel;

    private readonly SensorBinding[] _sensors;

    public SimulatedPins(Wiring wiring)
    {
        _sensors = wiring.Sensors;
        Readings = new int[_sensors.Length];
        Duties = wiring.SafeDuties();
        Devices = new SimulatedI2c(wiring, Readings);
        I2c = Devices;
    }

    public II2cPort? I2c { get; set; }

    public ILinkPort? AutopilotPort { get; set; }

    /// <summary>What a driver would report about <see cref="FailedSensor"/>.</summary>
    public Reasons SensorFault { get; set; }

    public int FailedSensor { get; set; } = -1;

    public Reasons ReadSensors(int[] readings)
    {
        for (int i = 0; i < readings.Length; i++)
        {
            if (_sensors[i].Kind != SensorKind.Link)
            {
                readings[i] = Readings[i];
            }
        }

        return SensorFault;
    }

    public void ZeroEncoders()
    {
        // The simulated plant decides where its encoders read zero.
    }

    public bool IsArmSwitchOn() => SwitchOn;

    public bool IsEmergencyStopPressed() => StopPressed;

    public void WriteDuties(int[] duties) => Array.Copy(duties, Duties, Duties.Length);

    public void SetEnable(bool high) => Enable = high;

    public void ToggleHeartbeat() => HeartbeatLevel = !HeartbeatLevel;
}
