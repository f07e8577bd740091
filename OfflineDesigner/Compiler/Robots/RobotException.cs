using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>The part of a robot's description that a refusal is about.</summary>
internal enum RobotPart
{
    Plant,
    SampleTime,
    StateLimits,
    InputLimits,
    Sensor,
    Output,
    Mixer,
    Safety,
    Autopilot,
    Setpoint,
}

/// <summary>A design cannot go onto the board. The message says why, and what to change.</summary>
internal sealed class RobotException(RobotPart part, string message) : Exception(message)
{
    public RobotPart Part { get; } = part;

    /// <summary>Which state, input, sensor or output, if it is about one.</summary>
    public int? Index { get; init; }

    /// <summary>The GPIO, if it is about one.</summary>
    public int? Pin { get; init; }

    /// <summary>What the wiring check found, if the refusal is its own.</summary>
    public WiringProblem Wiring { get; init; }

    /// <summary>True if the description is wrong in itself; false if it is well formed but cannot be met.</summary>
    public bool IsMalformed { get; init; } = true;
}
