using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>The payload of a <see cref="Message.Status"/>.</summary>
internal sealed class BoardStatus(int[] words)
{
    /// <summary>What the first firmware sends.</summary>
    private const int FewestWords = (int)StatusField.DamagedFrames + 1;

    public Version Firmware => new(
        (this[StatusField.FirmwareVersion] >> 16) & 0xFFFF,
        (this[StatusField.FirmwareVersion] >> 8) & 255,
        this[StatusField.FirmwareVersion] & 255);

    public Chip Chip => (Chip)this[StatusField.Chip];

    public ArmState State => (ArmState)this[StatusField.State];

    public bool IsArmed => State is ArmState.ArmedByHost or ArmState.ArmedBySwitch;

    public int Ticket => this[StatusField.Ticket];

    public Reasons Blockers => (Reasons)this[StatusField.Blockers];

    public Reasons LastFault => (Reasons)this[StatusField.LastFault];

    /// <summary>Null if the board holds no gains.</summary>
    public int? GainsCrc => this[StatusField.GainsWords] == 0 ? null : this[StatusField.GainsCrc];

    public int Tick => this[StatusField.Tick];

    /// <summary>No chip runs a tick in no time; a virtual board's clock stands still while it works.</summary>
    public bool HasVirtualTiming => Tick != 0 && this[StatusField.WorstTickMicros] == 0;

    /// <summary>Null if the firmware is too old to collect its garbage between ticks.</summary>
    public int? WorstCollectionMicros =>
        words.Length > (int)StatusField.WorstCollectionMicros ? this[StatusField.WorstCollectionMicros] : null;

    public int this[StatusField field] => words[(int)field];

    /// <summary>Null unless the frame is a whole status.</summary>
    public static BoardStatus? From(Reply? frame) =>
        frame is { Message: Message.Status, Payload.Length: >= FewestWords } ? new(frame.Payload) : null;
}
