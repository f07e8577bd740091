using System;

namespace RiskLqr.Shared;

/// <summary>Where each part of a tick's record lies, in words from its start.</summary>
internal static class TickRecord
{
    /// <summary>The <see cref="ArmState"/>, plus 256 times the <see cref="Saturation"/>, plus the bits below.</summary>
    public const int State = 0;

    /// <summary>An excitation is played. From bit 16 on, a bit for each channel says whether it is positive.</summary>
    public const int Excited = 1 << 24;
    public const int FirstExcitationSign = 16;

    /// <summary>The <see cref="Reasons"/> that held in this tick.</summary>
    public const int Conditions = 1;
    public const int LastFault = 2;

    /// <summary>The estimate, then the inputs as applied, then each sensor's raw reading.</summary>
    public const int Signals = 3;
}

[Flags]
internal enum Saturation
{
    None = 0,
    State = 1,
    Input = 2,

    /// <summary>The mixer scaled all inputs down.</summary>
    Output = 4,
}
