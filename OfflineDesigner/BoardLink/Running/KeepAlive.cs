using System.Diagnostics;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>
/// What a run sends without waiting for a reply. It is served during every wait of the client, so that neither a retry
/// nor a flood of telemetry holds any of it up.
/// </summary>
internal sealed class KeepAlive(BoardClient client, RunOrders orders, Gains gains, int ticksPerRecord)
{
    private const int KeepAlivesPerTimeout = 8;
    private static readonly TimeSpan StatusEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongPause = TimeSpan.FromSeconds(2.5);

    private readonly TimeSpan _keepAliveEvery = TimeSpan.FromMicroseconds(
        Math.Min((long)gains.LinkTimeoutTicks * gains.PeriodMicros / KeepAlivesPerTimeout, 50_000));

    /// <summary>
    /// A tick uses one measurement. Many more would queue up on a slow board, where they would pass for fresh, and a
    /// stop would wait behind them.
    /// </summary>
    private readonly TimeSpan _measureEvery = TimeSpan.FromMicroseconds(Math.Min(gains.PeriodMicros / 2, 20_000));

    private long _measuredAt;
    private long _keepAliveSentAt;
    private long _statusAskedAt;
    private bool _hasSentEmergency;

    /// <summary>The ticket that the run armed with. Keep-alives go out only while there is one, or the next.</summary>
    public int? Ticket { get; set; }

    /// <summary>The ticket of a board that its switch has armed, which ends a drive when keep-alives end.</summary>
    public int? SwitchTicket { get; set; }

    /// <summary>Whoever hears a status sets this back to zero.</summary>
    public int UnansweredStatuses { get; set; }

    public void Serve()
    {
        if (orders.IsEmergency && !_hasSentEmergency)
        {
            _hasSentEmergency = true;
            client.Send(Message.EmergencyStop);
        }

        if (Stopwatch.GetElapsedTime(_measuredAt) >= _measureEvery && orders.TakeReadings() is { } readings)
        {
            _measuredAt = Stopwatch.GetTimestamp();
            client.Send(Message.Measure, readings);
        }

        if ((Ticket ?? SwitchTicket) is { } ticket && orders.End is null
            && IsDue(ref _keepAliveSentAt, _keepAliveEvery))
        {
            client.Send(Message.KeepAlive, ticket);
        }

        // The board ends its telemetry when this process has been suspended for a few seconds.
        if (_statusAskedAt != 0 && Stopwatch.GetElapsedTime(_statusAskedAt) > LongPause)
        {
            client.Send(Message.Subscribe, ticksPerRecord);
        }

        if (IsDue(ref _statusAskedAt, StatusEvery))
        {
            // Counting requests, not seconds, keeps a pause of this process from being blamed on the board.
            if (++UnansweredStatuses * StatusEvery > client.Patience)
            {
                throw client.Silence();
            }

            client.Send(Message.GetStatus);
        }
    }

    private static bool IsDue(ref long last, TimeSpan every)
    {
        bool isDue = Stopwatch.GetElapsedTime(last) >= every;
        last = isDue ? Stopwatch.GetTimestamp() : last;
        return isDue;
    }
}
