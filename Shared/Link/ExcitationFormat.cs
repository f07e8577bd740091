namespace RiskLqr.Shared;

/// <summary>
/// Where each part of an excitation lies, in words from its start. Each channel is its level times ±1, by the bits of
/// a pattern that the PC chose. The bits are played from the lowest of the first word on, and round again.
/// </summary>
internal static class ExcitationFormat
{
    /// <summary>
    /// 0 adds the excitation to the law's inputs until the board is disarmed. Otherwise the law is off, the
    /// excitation goes to the outputs, and the board disarms itself after this many ticks.
    /// </summary>
    public const int NudgeTicks = 0;
    public const int TicksPerBit = 1;
    public const int Pattern = 2;
    public const int PatternWords = 32;

    /// <summary>In counts, for each input or for each output.</summary>
    public const int Levels = Pattern + PatternWords;

    public const int PatternBits = PatternWords * 32;

    /// <summary>Each channel is this far ahead of the one before it, so that the two are unrelated.</summary>
    public const int BitsBetweenChannels = PatternBits / 8;

    /// <summary>No level may be more than its signal's whole range divided by this.</summary>
    public const int RangeToLevel = 6;
    public const int MaxNudgeMicros = 5000000;
}
