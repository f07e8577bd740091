using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>A <see cref="TickRecord"/>, as the end of a telemetry frame or of a test's result. All in counts.</summary>
internal sealed class TickReport(Gains gains, ArraySegment<int> record)
{
    public ArmState State => (ArmState)(record[TickRecord.State] & 255);

    public bool IsArmed => State is ArmState.ArmedByHost or ArmState.ArmedBySwitch;

    public Saturation Saturation => (Saturation)((record[TickRecord.State] >> 8) & 255);

    public Reasons Conditions => (Reasons)record[TickRecord.Conditions];

    public Reasons LastFault => (Reasons)record[TickRecord.LastFault];

    /// <summary>The plant's own states, without those that a delay adds.</summary>
    public ArraySegment<int> States => record.Slice(TickRecord.Signals, gains.PlantStates);

    public ArraySegment<int> Inputs => record.Slice(TickRecord.Signals + gains.Estimator.Length, gains.Law.Length);

    public ArraySegment<int> Readings => record[^gains.Wiring.Sensors.Length..];

    /// <summary>1 or −1 while an excitation is played, and otherwise 0.</summary>
    public int ExcitationSign(int channel) => (record[TickRecord.State] & TickRecord.Excited) == 0
        ? 0
        : (2 * ((record[TickRecord.State] >> (TickRecord.FirstExcitationSign + channel)) & 1)) - 1;

    public static int WordCount(Gains gains) =>
        TickRecord.Signals + gains.Estimator.Length + gains.Law.Length + gains.Wiring.Sensors.Length;
}
