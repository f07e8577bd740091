namespace RiskLqr.Shared;

/// <summary>The constants of the gains file, which docs/gains-format.md describes field by field.</summary>
internal static class GainsFormat
{
    public const int Magic = 'R' | ('L' << 8) | ('Q' << 16) | ('R' << 24);

    /// <summary>Files that need nothing more are written in this version, which every firmware reads.</summary>
    public const int FirstVersion = 1;

    /// <summary>Adds optional sections after <see cref="SafetySection"/>, and kinds of sensor and output.</summary>
    public const int LatestVersion = 2;
    public const int HeaderWords = 3;
    public const int MaxWords = 16384;

    /// <summary>Delayed inputs count as states.</summary>
    public const int MaxStates = 24;
    public const int MaxInputs = 8;
    public const int MaxSensors = 24;
    public const int MaxOutputs = 8;
    public const int MaxPeriodMicros = 1000000000;
    public const int MaxTicks = 100000000;
    public const int MaxGlitches = 100;

    public const int SizeSection = 'S' | ('I' << 8) | ('Z' << 16) | ('E' << 24);
    public const int EstimatorSection = 'E' | ('S' << 8) | ('T' << 16) | ('M' << 24);
    public const int LawSection = 'C' | ('T' << 8) | ('R' << 16) | ('L' << 24);
    public const int SetpointSection = 'R' | ('E' << 8) | ('S' << 16) | ('T' << 24);
    public const int MixerSection = 'M' | ('I' << 8) | ('X' << 16) | ('R' << 24);
    public const int WiringSection = 'W' | ('I' << 8) | ('R' << 16) | ('E' << 24);
    public const int SafetySection = 'S' | ('A' << 8) | ('F' << 16) | ('E' << 24);
    public const int DescriptionSection = 'i' | ('n' << 8) | ('f' << 16) | ('o' << 24);

    public static SensorKind LastSensorKind(int version) =>
        version == FirstVersion ? SensorKind.Adc : SensorKind.Autopilot;

    public static OutputKind LastOutputKind(int version) =>
        version == FirstVersion ? OutputKind.SlowDecayBridge : OutputKind.Autopilot;

    /// <summary>A reader may pass over a section whose tag starts in lower case, and must know all others.</summary>
    public static bool MaySkip(int tag) => (tag & 255) >= 'a' && (tag & 255) <= 'z';
}
