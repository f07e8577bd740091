namespace RiskLqr.Compiler;

/// <summary>The supervisor's pins and timeouts. Times are in seconds, and are rounded up to whole ticks.</summary>
internal sealed record Safety
{
    public int? EnablePin { get; init; }

    public int? HeartbeatPin { get; init; }

    public int? ArmSwitchPin { get; init; }

    public int? EmergencyStopPin { get; init; }

    /// <summary>How long a board armed by a host runs on without a keep-alive.</summary>
    public double LinkTimeout { get; init; } = 0.5;

    /// <summary>How old the measurements from the link may grow.</summary>
    public double SensorTimeout { get; init; } = 0.25;

    /// <summary>Missed deadlines that are tolerated before the loop has again run cleanly for a while.</summary>
    public int MaxOverruns { get; init; } = 3;

    /// <summary>For each plant state, how near its setpoint it must be to arm. May be infinite.</summary>
    public IReadOnlyList<double>? ArmWithin { get; init; }

    /// <summary>How long a switch that was turned on waits for that. By default it does not wait.</summary>
    public double? ArmSwitchWait { get; init; }
}
