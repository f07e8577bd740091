using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>Pins that exist in memory alone.</summary>
internal sealed class SimulatedPins(Wiring wiring) : IPins
{
    public readonly int[] Readings = new int[wiring.Sensors.Length];
    public readonly int[] Duties = wiring.SafeDuties();
    public bool SwitchOn;
    public bool StopPressed;
    public bool Enable;
    public bool HeartbeatLevel;

    /// <summary>What a driver would report about <see cref="FailedSensor"/>.</summary>
    public Reasons SensorFault { get; set; }

    public int FailedSensor { get; set; } = -1;

    public Reasons ReadSensors(int[] readings)
    {
        for (int i = 0; i < readings.Length; i++)
        {
            if (wiring.Sensors[i].Kind != SensorKind.Link)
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
