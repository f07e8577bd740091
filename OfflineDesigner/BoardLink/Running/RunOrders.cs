using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>
/// What other threads ask of a run. Newer orders replace older ones instead of piling up, so a flood of them delays
/// neither the newest nor a stop.
/// </summary>
/// <param name="outer">The orders of a job of many runs. Its stops and its readings hold for this run too.</param>
internal sealed class RunOrders(RunOrders? outer = null)
{
    /// <summary>A few are kept apart, so that one which is refused does not take its neighbours with it.</summary>
    private const int MaxWaitingMoves = 8;

    private readonly List<Dictionary<int, double>> _moves = [];
    private int[]? _readings;
    private RunEnd? _end;
    private volatile bool _isEmergency;

    /// <summary>The first reason to end, if there is one.</summary>
    public RunEnd? End => Volatile.Read(ref _end) ?? outer?.End;

    public bool IsEmergency => _isEmergency || outer?.IsEmergency == true;

    public void Stop(RunEndKind kind, string cause) => Interlocked.CompareExchange(ref _end, new(kind, cause), null);

    public void EmergencyStop()
    {
        _isEmergency = true;
        Stop(RunEndKind.Failed, $"Emergency stop. It stays latched until you {Remedy.ClearFault}.");
    }

    /// <param name="counts">A raw reading for each link sensor.</param>
    public void Measure(int[] counts) => Volatile.Write(ref _readings, counts);

    /// <param name="values">
    /// By the state's index, in physical units. States that are left out keep their setpoint.
    /// </param>
    public void Move(IReadOnlyDictionary<int, double> values)
    {
        lock (_moves)
        {
            if (_moves.Count < MaxWaitingMoves)
            {
                _moves.Add([]);
            }

            foreach ((int state, double value) in values)
            {
                _moves[^1][state] = value;
            }
        }
    }

    public int[]? TakeReadings() => Interlocked.Exchange(ref _readings, null) ?? outer?.TakeReadings();

    public IReadOnlyDictionary<int, double>? TakeMove()
    {
        lock (_moves)
        {
            Dictionary<int, double>? oldest = _moves.FirstOrDefault();
            _moves.RemoveRange(0, Math.Min(1, _moves.Count));
            return oldest;
        }
    }
}
