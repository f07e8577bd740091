namespace RiskLqr.Shared;

/// <summary>The words of a status, in order. Later firmware may append more. Counters wrap.</summary>
internal enum StatusField
{
    /// <summary>Major × 65536 + minor × 256 + patch.</summary>
    FirmwareVersion,
    Chip,
    State,

    /// <summary>Changes with every stop, fault and refused arming, so that a late request cannot undo one.</summary>
    Ticket,
    Blockers,
    LastFault,

    /// <summary>The sensor that the last fault was about, or -1.</summary>
    FaultySensor,
    GainsCrc,

    /// <summary>0 if the board holds no gains.</summary>
    GainsWords,
    TestMode,

    /// <summary>This and the timing after it are the test's while one runs in real time.</summary>
    PeriodMicros,
    Tick,
    LastTickMicros,
    WorstTickMicros,
    WorstJitterMicros,
    Overruns,
    DroppedTelemetry,
    DamagedFrames,

    /// <summary>The longest pause for a garbage collection. Firmware 0.1 ends before this word.</summary>
    WorstCollectionMicros,
    Count,
}
