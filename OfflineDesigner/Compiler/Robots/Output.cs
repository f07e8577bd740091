namespace RiskLqr.Compiler;

internal abstract record Output(string Name, int Hertz)
{
    /// <summary>Its command when every input is zero, in the mixer's units.</summary>
    public virtual double Neutral { get; init; }

    /// <summary>Its command while disarmed, in the mixer's units.</summary>
    public virtual double Idle => 0;
}

/// <summary>RC or ESC pulses. Widths are in microseconds.</summary>
/// <param name="Safe">
/// The width while disarmed; 0 sends no pulse. It has no default: 1500 stops one ESC and spins another.
/// </param>
internal sealed record PulseOutput(string Name, int Pin, int Hertz, double Safe) : Output(Name, Hertz)
{
    public Interval Range { get; init; } = new(1000, 2000);

    public override double Neutral { get; init; } = 1500;

    /// <summary>A receiver that gets no pulse is taken to rest at neutral.</summary>
    public override double Idle => Safe > 0 ? Safe : Neutral;
}

/// <summary>An output whose command is a share of the supply.</summary>
internal abstract record DutyOutput(string Name, int Hertz) : Output(Name, Hertz)
{
    /// <summary>
    /// The duty, from 0 to 1, below which the motor does not turn. It is added to every command but zero.
    /// </summary>
    public double DeadBand { get; init; }

    public double MaxDuty { get; init; } = 1;

    /// <summary>While disarmed, hold all of its pins high (brake) rather than low (coast).</summary>
    public bool BrakesWhenSafe { get; init; }

    /// <summary>The commands that it can follow.</summary>
    public virtual Interval Range => new(DeadBand - MaxDuty, MaxDuty - DeadBand);
}

/// <summary>An H-bridge with two PWM inputs. A positive command drives the first.</summary>
internal sealed record BridgeOutput(string Name, int PinA, int PinB, int Hertz) : DutyOutput(Name, Hertz)
{
    /// <summary>Brake between pulses (slow decay) rather than coast (fast decay).</summary>
    public bool SlowDecay { get; init; } = true;
}

/// <summary>An H-bridge with one PWM input.</summary>
/// <param name="ForwardPin">High unless the command is negative.</param>
/// <param name="ReversePin">High if the command is negative. Some drivers have none.</param>
internal sealed record DirectionBridgeOutput(string Name, int PwmPin, int ForwardPin, int? ReversePin, int Hertz)
    : DutyOutput(Name, Hertz);

/// <summary>PWM on one pin, for what is driven one way only.</summary>
internal sealed record OneWayOutput(string Name, int Pin, int Hertz) : DutyOutput(Name, Hertz)
{
    public override Interval Range => new(0, MaxDuty - DeadBand);
}
