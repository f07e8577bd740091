using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// What a tick reads and drives. A call about a pin that is not wired does nothing, or returns false.
/// </summary>
internal interface IPins
{
    /// <summary>The sensor that the last fault from <see cref="ReadSensors"/> was about.</summary>
    int FailedSensor { get; }

    /// <summary>May be null if the wiring has no I2C device.</summary>
    II2cPort? I2c { get; }

    /// <summary>
    /// Writes each encoder's and ADC's raw value at its sensor's index, and leaves the link's sensors alone.
    /// A count beyond 32 bits saturates, unless it is for a speed: then it wraps.
    /// </summary>
    /// <returns>
    /// None, or a sensor fault with one of the <see cref="Reasons.SensorDetails"/>, for as long as it lasts. A reading
    /// that could not be taken is left as it was.
    /// </returns>
    Reasons ReadSensors(int[] readings);

    /// <summary>Makes every encoder read zero where it now stands.</summary>
    void ZeroEncoders();

    bool IsArmSwitchOn();

    bool IsEmergencyStopPressed();

    /// <summary>
    /// Sets one duty for each of the wiring's channels, from 0 to 10000. If one channel throws, the others are
    /// still written before the exception is passed on.
    /// </summary>
    void WriteDuties(int[] duties);

    /// <summary>Called only when the gate opens or closes.</summary>
    void SetEnable(bool high);

    void ToggleHeartbeat();
}
