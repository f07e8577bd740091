using System;

namespace RiskLqr.Shared;

internal enum ArmState
{
    Disarmed = 0,
    ArmedByHost = 1,
    ArmedBySwitch = 2,
    Faulted = 3,
}

/// <summary>Why the board will not arm. The first eight are faults, which also stop an armed board.</summary>
[Flags]
internal enum Reasons
{
    None = 0,
    LinkLoss = 1 << 0,
    StaleSensor = 1 << 1,
    StuckSensor = 1 << 2,
    ImplausibleSensor = 1 << 3,
    StateLimit = 1 << 4,
    Overruns = 1 << 5,
    EmergencyStop = 1 << 6,
    Exception = 1 << 7,
    Faults = 255,

    FaultLatched = 1 << 8,
    NoGains = 1 << 9,

    /// <summary>The estimate has not yet had enough good readings in a row.</summary>
    Settling = 1 << 10,
    MeasuringTiming = 1 << 11,
    TooSlow = 1 << 12,

    /// <summary>The gains use other pins than those that were set up at boot.</summary>
    RestartNeeded = 1 << 13,

    /// <summary>The stored wiring does not suit this chip, setting it up failed, or memory ran out.</summary>
    HardwareFailed = 1 << 14,
    TestRunning = 1 << 15,

    /// <summary>The arm switch must be seen off first.</summary>
    SwitchLeftOn = 1 << 16,

    /// <summary>The robot is not within its <see cref="ArmingWindow"/>, or has only just come there.</summary>
    FarFromSetpoint = 1 << 17,

    /// <summary>An I2C device is being started, or a gyro has not yet been at rest for long enough.</summary>
    SensorStarting = 1 << 18,

    /// <summary>The autopilot is not armed and in offboard or guided mode, which alone arms its board.</summary>
    NotEngaged = 1 << 19,

    /// <summary>
    /// Bits that say more exactly what is wrong with a sensor. Each comes with one of the faults, which is what stops
    /// the board, and what a tool that does not know the detail shows.
    /// </summary>
    SensorDetails = 0x7FF << 20,
    CountFlickers = 1 << 20,
    CountsBackwards = 1 << 21,
    WrongIdentity = 1 << 22,
    TransferFailed = 1 << 23,
    SensorAsleep = 1 << 24,
    ReadingInvalid = 1 << 25,
    AutopilotSilent = 1 << 26,
    NoPosition = 1 << 27,
    PositionJump = 1 << 28,
    AutopilotFailsafe = 1 << 29,
}
