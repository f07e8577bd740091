using RiskLqr.Compiler;
using RiskLqr.Messages;
using RiskLqr.Shared;
using static System.FormattableString;

namespace RiskLqr.BoardLink;

/// <summary>The setpoint that a run has given its board.</summary>
internal sealed class RunSetpoint
{
    private readonly BoardClient _client;
    private readonly GainsFile _file;
    private readonly SetpointPlanner _planner;
    private SetpointOrder _order;

    public RunSetpoint(BoardClient client, GainsFile file)
    {
        (_client, _file, _planner) = (client, file, new SetpointPlanner(file));
        _order = _planner.Origin;
    }

    /// <summary>A board forgets its setpoint whenever it is not armed.</summary>
    public void Reset() => _order = _planner.Origin;

    /// <param name="axisSignals">From a telemetry record, while the board moves the setpoint itself.</param>
    public IReadOnlyList<double> At(ArraySegment<int> axisSignals) =>
        axisSignals.Count > 0 ? _planner.Reference(axisSignals) : _order.States;

    /// <returns>What the user should hear, if anything.</returns>
    public string? Move(IReadOnlyDictionary<int, double> move, int ticket, Chip chip)
    {
        string named =
            string.Join(' ', move.Select(pair => Invariant($"{_file.PlantStates[pair.Key].Name}={pair.Value}")));
        try
        {
            SetpointOrder order = _planner.Plan(_order, move);
            Reply reply = _client.Request(order.Message, [ticket, .. order.Words]);
            _order = reply.Outcome == Outcome.Done
                ? order
                : throw new ImpossibleJobException(BoardWords.Refusal(reply, _file.Gains, chip));
            string solved = string.Join(' ', order.Solved.Select(i => _planner.Describe(i, order.States[i])));
            return order.Solved.Count > 0 ? $"With {named} goes {solved}." : null;
        }
        catch (ImpossibleJobException refusal)
        {
            return $"The setpoint {named} is refused. {refusal.Message}";
        }
    }
}
