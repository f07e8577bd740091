using RiskLqr.Compiler;

namespace RiskLqr.BoardLink;

internal sealed record RunPlan
{
    /// <summary>Without it the run only watches, and passes on measurements and stops.</summary>
    public bool Arms { get; init; }

    public bool ClearsFault { get; init; }

    public bool ZeroesEncoders { get; init; }

    /// <summary>The ticks after which the run ends, counted from arming if it arms.</summary>
    public long Steps { get; init; } = long.MaxValue;

    /// <summary>The same limit in the board's time.</summary>
    public double Seconds { get; init; } = double.PositiveInfinity;

    public bool HasLimit => Steps != long.MaxValue || double.IsFinite(Seconds);

    public int TicksPerRecord { get; init; } = 1;

    /// <summary>What the board plays from the moment that it is armed, given the gains that it holds.</summary>
    public Func<GainsFile, ExcitationPlan>? Excitation { get; init; }
}

/// <param name="Step">Ticks since the run began, recorded or not.</param>
/// <param name="Setpoint">In physical units, for each plant state.</param>
internal sealed record RunTick(long Step, TickReport Report, IReadOnlyList<double> Setpoint);

internal enum RunEndKind
{
    /// <summary>At its limit, or by a deliberate stop.</summary>
    Finished,
    Interrupted,
    Failed,
}

internal sealed record RunEnd(RunEndKind Kind, string Cause);
