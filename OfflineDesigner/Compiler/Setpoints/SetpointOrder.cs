using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>A request to the board, and the setpoint that holds once the board has taken it.</summary>
/// <param name="Words">The request's payload, after the ticket.</param>
/// <param name="States">Each of the plant's states. A position that is being driven has no fixed value.</param>
internal sealed record SetpointOrder(Message Message, int[] Words, IReadOnlyList<double> States)
{
    /// <summary>The states that were not named, and were changed to fit those that were.</summary>
    public IReadOnlyList<int> Solved { get; init; } = [];

    /// <summary>All states named so far, the latest first.</summary>
    public IReadOnlyList<int> Named { get; init; } = [];

    /// <summary>Where the plant rests, or last did.</summary>
    public IReadOnlyList<double> Place { get; init; } = States;

    /// <summary>The speed of each axis that drives on without a target, in units a tick.</summary>
    public IReadOnlyList<double> Speeds { get; init; } = [];
}
