namespace RiskLqr.Firmware.Tests;

/// <summary>Pins that can be slow or fail.</summary>
internal sealed class WatchedPins(Wiring wiring, Machine machine) : IPins
{
    public SimulatedPins Levels { get; } = new(wiring);

    public int Heartbeats { get; private set; }

    public int ReadMicros { get; set; }

    /// <summary>The name of the method that throws.</summary>
    public string? Broken { get; set; }

    public bool AreSafe => !Levels.Enable
        && Levels.Duties.SequenceEqual(wiring.Channels.Select(channel => channel.SafeDuty));

    public int FailedSensor => Levels.FailedSensor;

    public II2cPort? I2c => Levels.I2c;

    public Reasons ReadSensors(int[] readings)
    {
        machine.Now += ReadMicros;
        return Working(nameof(ReadSensors)).ReadSensors(readings);
    }

    public void ZeroEncoders() => Array.Clear(Levels.Readings);

    public bool IsArmSwitchOn() => Working(nameof(IsArmSwitchOn)).IsArmSwitchOn();

    public bool IsEmergencyStopPressed() => Working(nameof(IsEmergencyStopPressed)).IsEmergencyStopPressed();

    public void WriteDuties(int[] duties) => Working(nameof(WriteDuties)).WriteDuties(duties);

    public void SetEnable(bool high) => Working(nameof(SetEnable)).SetEnable(high);

    public void ToggleHeartbeat()
    {
        Working(nameof(ToggleHeartbeat)).ToggleHeartbeat();
        Heartbeats++;
    }

    private SimulatedPins Working(string method) => method == Broken ? throw new IOException(method) : Levels;
}
