using System;

namespace RiskLqr.Shared;

internal enum TestMode
{
    None = 0,
    Lockstep = 1,
    RealTime = 2,
}

/// <summary>
/// What happens before a test's tick. A test has its own commands so that none of its frames, however late, can arm
/// the real outputs.
/// </summary>
[Flags]
internal enum TestEvents
{
    None = 0,
    KeepAlive = 1,

    /// <summary>The link sensors' readings are new. Without it they keep their last values and grow stale.</summary>
    Measured = 2,
    ClearFault = 4,
    Arm = 8,
    Disarm = 16,
    EmergencyStop = 32,

    /// <summary>The level of the arm switch, not an edge.</summary>
    SwitchOn = 64,

    /// <summary>The level of the emergency-stop pin.</summary>
    StopPressed = 128,

    /// <summary>No I2C transfer is acknowledged.</summary>
    I2cSilent = 256,

    /// <summary>The I2C devices send what they send after a reset.</summary>
    I2cAsleep = 512,

    /// <summary>The I2C devices give an identity that is not accepted.</summary>
    I2cStranger = 1024,

    NoAutopilotHeartbeat = 2048,

    /// <summary>The autopilot's position moves north by twice the largest jump, and stays there.</summary>
    PositionJump = 4096,
}
