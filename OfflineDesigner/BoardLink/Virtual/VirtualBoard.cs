using System.Diagnostics;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>The firmware's own <see cref="Board"/> on a thread of the PC, from now until it is disposed.</summary>
internal sealed class VirtualBoard : IDisposable
{
    private const int LongestSleepMilliseconds = 20;
    private static readonly TimeSpan LongestWaitForStep = TimeSpan.FromSeconds(1);

    /// <summary>Each may be the cause of those behind it.</summary>
    private static readonly Reasons[] AutopilotWaits =
    [
        Reasons.AutopilotSilent, Reasons.NoPosition, Reasons.AutopilotFailsafe, Reasons.SwitchLeftOn,
        Reasons.NotEngaged,
    ];

    private readonly IBoardPort _line;
    private readonly VirtualSetup _setup;
    private readonly VirtualClock _clock = new();
    private readonly WatchedPort _port;
    private readonly FastForward _fastForward;
    private Board _board;
    private ArmState _toldState;
    private Reasons _toldWait;
    private int _stepAtLastTick;
    private long _stepTakenAt;
    private volatile bool _isEnding;

    public VirtualBoard(IBoardPort line, VirtualSetup setup)
    {
        _line = line;
        _setup = setup;
        _port = new WatchedPort(line, _clock);
        Hardware = new VirtualHardware(setup.Chip, setup.Model, setup.Tell)
        {
            Aircraft = new VirtualAircraft(setup.AutopilotKind),
            OutsideAutopilot = setup.AutopilotPort,
        };
        _fastForward = new FastForward(setup.Speed, _port, Hardware.Aircraft);
        _board = new Board(Hardware, _clock, _port, setup.Slots);
        Running =
            Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public VirtualHardware Hardware { get; }

    public Task Running { get; }

    /// <summary>A line to a new board in this process, which ends with the line.</summary>
    public static ILine InProcess(VirtualSetup setup)
    {
        var line = new MemoryLine();
        line.Owned = new VirtualBoard(line, setup);
        return line;
    }

    public void Dispose()
    {
        _isEnding = true;
        Running.GetAwaiter().GetResult();
    }

    private void Run()
    {
        while (!_isEnding)
        {
            bool worked = Poll(_board.Session);
            TellOfChanges(_board.Session.Supervisor);
            if (_setup.AutopilotPort is not null)
            {
                TellOfWaits(_board.Session.Supervisor);
            }

            if (Hardware.WantsRestart)
            {
                Hardware.WantsRestart = false;
                _board = new Board(Hardware, _clock, _port, _setup.Slots);
                _setup.Tell("Restarted.");
            }
            else if (!worked)
            {
                double milliseconds = Math.Ceiling((_board.Session.Pacer.Deadline - (double)_clock.Target) / 1000);
                _line.Wait((int)Math.Clamp(milliseconds, 1, LongestSleepMilliseconds), _port.IsBackedUp);
            }
        }
    }

    private bool Poll(Session session)
    {
        Pacer pacer = session.Pacer;
        Controller? controller = session.Controller;
        Hardware.Aircraft.IsRunWanted = _port.IsFollowed;
        if (_fastForward.Hurries(session))
        {
            _clock.Advance(long.MaxValue);
            _fastForward.Steer(controller!, pacer, _clock.Micros());
        }
        else
        {
            // Catching up by a small part of the timeouts cannot make a healthy host look late.
            long ticks =
                controller?.Gains is { } gains ? Math.Min(gains.LinkTimeoutTicks, gains.SensorTimeoutTicks) : 0;
            _clock.Advance(AwaitsStep(session) ? pacer.Deadline - 1 : pacer.Deadline, ticks * pacer.PeriodMicros / 4);
        }

        if (_clock.Micros() < pacer.Deadline)
        {
            return _board.Poll();
        }

        if (controller is null)
        {
            BookTestTick(session.Bench!.Step);
            return _board.Poll();
        }

        Hardware.BeforeTick(controller);
        _board.Poll();
        Hardware.AfterTick(controller);
        return true;
    }

    /// <summary>In a real-time test the plant runs on the same busy PC, so the board's time waits for it too.</summary>
    private bool AwaitsStep(Session session) =>
        session.TestMode == TestMode.RealTime && session.Bench!.Step == _stepAtLastTick
        && Stopwatch.GetElapsedTime(_stepTakenAt) < LongestWaitForStep;

    private void BookTestTick(int step)
    {
        _stepTakenAt = step == _stepAtLastTick ? _stepTakenAt : Stopwatch.GetTimestamp();
        _stepAtLastTick = step;
    }

    private void TellOfChanges(Supervisor supervisor)
    {
        if (supervisor.State != _toldState)
        {
            _toldState = supervisor.State;
            _setup.Tell($"Now {BoardWords.Of(_toldState, supervisor.LastFault)}.");
        }
    }

    /// <summary>With an autopilot outside there may be no host, and nothing else to say what is missing.</summary>
    private void TellOfWaits(Supervisor supervisor)
    {
        Reasons wait = AutopilotWaits.FirstOrDefault(reason => supervisor.Conditions.HasFlag(reason));
        if (wait != _toldWait && wait != Reasons.None)
        {
            _setup.Tell($"Waiting, {BoardWords.Explain(wait).Single()}.");
        }

        _toldWait = wait;
    }
}
