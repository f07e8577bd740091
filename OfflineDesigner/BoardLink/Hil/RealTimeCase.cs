using System.Diagnostics;
using RiskLqr.Compiler;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.BoardLink;

/// <summary>
/// The board ticks on its own clock, and the PC answers each result with the next readings. Which readings a tick
/// meets depends on timing, so nothing is compared bit for bit here.
/// </summary>
internal sealed class RealTimeCase(BoardClient client, RobotModel model, int steps, Action<double> progress)
{
    private const double SecondsToGetReady = 5;
    private static readonly TimeSpan StatusEvery = TimeSpan.FromMilliseconds(200);

    private readonly Gains _gains = model.File.Gains;
    private readonly SimulatedRobot _robot = model.Build(model.File);
    private readonly Queue<(int Step, long SentAt)> _unanswered = new();
    private readonly List<double> _latencies = [];
    private readonly List<double> _roundTrips = [];
    private StepResult? _last;
    private bool _mayArm;
    private int _sent;
    private int _armedTicks;
    private int _lateSteps;
    private int _skippedTicks;
    private string? _failure;

    public string Run(HilResults results)
    {
        Reply begun = client.Request(Message.BeginTest, _gains.Crc, (int)TestMode.RealTime);
        GainsTransfer.Require(begun, _gains, _gains.Wiring.Chip);
        client.Unasked = Hear;
        try
        {
            SendStep();
            BoardStatus ready = Await(
                () => _last is not null && StepResult.IsReady(_last.Report),
                _gains.SettleTicks + Conditioning.StartTicks(_gains));
            _mayArm = true;
            BoardStatus end = Await(() => _armedTicks >= steps, steps);
            int missed = end[StatusField.Overruns] - ready[StatusField.Overruns];
            results.RealTime = new RealTimeFigures(
                Spread.Of(_latencies),
                Spread.Of(_roundTrips),
                end[StatusField.WorstTickMicros],
                end[StatusField.WorstJitterMicros],
                missed,
                _lateSteps,
                Math.Max(0, _skippedTicks - missed),
                end.HasVirtualTiming);
            return _failure is not null ? throw CaseEnd.Failure(_failure)
                : missed != 0 ? throw CaseEnd.Failure($"Deadlines missed: {missed}. Lengthen the sample time.")
                : $"{steps} ticks on the board's own clock, and no deadline missed.";
        }
        finally
        {
            client.Unasked = null;
        }
    }

    /// <summary>
    /// Keeps the test alive until the goal is reached, the case has failed, or far too many ticks have passed.
    /// </summary>
    private BoardStatus Await(Func<bool> isReached, int usualTicks)
    {
        double maxTicks = (2.0 * usualTicks) + 8 + (SecondsToGetReady / model.File.SampleTime);
        bool IsOver() => _failure is not null || isReached();
        BoardStatus status = TimeStatus();
        for (int firstTick = status.Tick; !IsOver(); status = TimeStatus())
        {
            if (status[StatusField.TestMode] != (int)TestMode.RealTime)
            {
                throw new BoardException("The board has left the test, as it does after a reset or a long pause.");
            }

            if (status.Tick - firstTick > maxTicks)
            {
                _failure = _last is null
                    ? "The board ticks, but has no time left to send a result. Lengthen the sample time."
                    : $"The board does not get ready:{BoardWords.Lines(_last.Report.Conditions)}";
            }

            client.Listen(StatusEvery, IsOver);
            progress((double)_armedTicks / steps);
        }

        return status;
    }

    private BoardStatus TimeStatus()
    {
        long start = Stopwatch.GetTimestamp();
        BoardStatus status = client.GetStatus();
        _roundTrips.Add(Stopwatch.GetElapsedTime(start).TotalMicroseconds);
        return status;
    }

    private void Hear(Reply frame)
    {
        if (frame.Message != Message.TestResult || _failure is not null || _armedTicks >= steps)
        {
            return;
        }

        var result = new StepResult(_gains, frame.Payload);
        int ticks = _last is null ? 1 : result.Tick - _last.Tick;
        if (ticks <= 0)
        {
            return;
        }

        // Through ticks without a result, the outputs are taken to have stayed as they were.
        for (int i = 1; i < ticks; i++)
        {
            _last!.Drive(_robot);
        }

        result.Drive(_robot);
        Book(result, ticks);
        _last = result;
        SendStep();
    }

    private void Book(StepResult result, int ticks)
    {
        TickReport report = result.Report;
        while (_unanswered.TryPeek(out (int Step, long SentAt) oldest) && oldest.Step <= result.Step)
        {
            _unanswered.Dequeue();
            if (oldest.Step == result.Step && report.IsArmed)
            {
                _latencies.Add(Stopwatch.GetElapsedTime(oldest.SentAt).TotalMicroseconds);
            }
        }

        if (report.IsArmed)
        {
            _armedTicks += ticks;
            _skippedTicks += ticks - 1;
            _lateSteps += result.Step == _last?.Step ? 1 : 0;
        }

        _failure = result.BrokenRule();
        if (report.State == ArmState.Faulted)
        {
            string late =
                _lateSteps == 0 ? "" : $"\nThe PC or the line was late for {_lateSteps} ticks, which can cause this.";
            _failure ??=
                $"The supervisor stopped the robot after {_armedTicks} ticks:"
                + BoardWords.Lines(report.LastFault) + late;
        }
    }

    private void SendStep()
    {
        TestEvents events = Lockstep.Alive | (_mayArm && _armedTicks == 0 ? TestEvents.Arm : TestEvents.None);
        _unanswered.Enqueue((++_sent, Stopwatch.GetTimestamp()));
        client.Send(Message.TestStep, [_sent, (int)events, .. _robot.Readings]);
    }
}
