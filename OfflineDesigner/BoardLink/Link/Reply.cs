using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>A frame from the board.</summary>
internal sealed record Reply(Message Message, int Sequence, int[] Payload)
{
    /// <summary>Only an <see cref="Message.Answer"/> can refuse; any other reply is what was asked for.</summary>
    public Outcome Outcome => Message == Message.Answer ? (Outcome)Payload.ElementAtOrDefault(0) : Outcome.Done;

    public int Detail => Payload.ElementAtOrDefault(1);

    /// <summary>The board's state when it sent this <see cref="Message.Answer"/>.</summary>
    public ArmState State => (ArmState)Payload.ElementAtOrDefault(2);
}
