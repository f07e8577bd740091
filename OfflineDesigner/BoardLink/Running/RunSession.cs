using RiskLqr.Compiler;
using RiskLqr.Messages;
using RiskLqr.Shared;
using static System.FormattableString;

namespace RiskLqr.BoardLink;

/// <summary>
/// The link's side of a run: it arms, keeps the board alive and disarms, whatever ends the run. Its thread touches
/// nothing but the port, so <see cref="Record"/> and <see cref="Tell"/> must hand their work to other threads.
/// </summary>
internal sealed class RunSession
{
    public const string Armed = "Armed.";

    private const double SecondsToGetReady = 5;
    private const double SecondsForPilot = 60;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    private readonly BoardClient _client;
    private readonly RunPlan _plan;
    private readonly Gains _gains;
    private readonly long _limit;
    private readonly KeepAlive _keepAlive;
    private readonly RunSetpoint _setpoint;
    private TickReport? _faultTick;
    private bool _hasArmed;
    private bool _hasBegun;
    private int _lastTick;
    private long _step;

    /// <summary>Reads the board's gains, and changes nothing yet.</summary>
    public RunSession(BoardClient client, RunPlan plan, RunOrders? outer = null)
    {
        Orders = new RunOrders(outer);
        _client = client;
        _plan = plan;
        Status = client.GetStatus();
        if (Status.IsArmed && (plan.Arms || plan.ZeroesEncoders))
        {
            throw new BoardException(Status.State == ArmState.ArmedBySwitch
                ? $"The board is armed by its switch, and stays so. Turn that off first, or {Remedy.WatchOnly}."
                : "The board is still armed by an earlier run. It stops itself within its link timeout.");
        }

        File = GainsTransfer.TryOpen(GainsTransfer.Read(client, Status)) ?? throw new BoardException(
            $"The board on {client.PortName} holds no {(Status.GainsCrc is null ? "" : "readable ")}gains. "
            + "Store some with 'risklqr upload GAINS'.");
        _gains = File.Gains;
        Excitation = plan.Excitation?.Invoke(File);
        if (Excitation is not null && WaitsForPilot)
        {
            throw new ImpossibleJobException(
                "An excitation starts when the PC arms a board, and only its pilot engages one with an autopilot.");
        }

        _limit = (long)Math.Clamp(Math.Ceiling((plan.Seconds / File.SampleTime) - 1e-9), 1, plan.Steps);
        _setpoint = new RunSetpoint(client, File);
        _keepAlive = new KeepAlive(client, Orders, _gains, plan.TicksPerRecord);
    }

    public GainsFile File { get; }

    public RunOrders Orders { get; }

    public ExcitationPlan? Excitation { get; }

    /// <summary>Takes each recorded tick of the run, in order.</summary>
    public Action<RunTick> Record { get; set; } = _ => { };

    public Action<string> Tell { get; set; } = _ => { };

    /// <summary>The newest tick, also before the run has begun. Any thread may read this and the status.</summary>
    public RunTick? Latest { get; private set; }

    public BoardStatus Status { get; private set; }

    /// <summary>How many ticks the run has lasted.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether the board has been silent for so long that the newest tick may be out of date.</summary>
    public bool IsOutOfTouch => _keepAlive.UnansweredStatuses > 2;

    private double LinkTimeout => _gains.LinkTimeoutTicks * File.SampleTime;

    private bool IsOver => Orders.End is not null;

    /// <summary>The PC cannot arm a board that has an autopilot, so the run begins when the pilot engages it.</summary>
    private bool WaitsForPilot => _plan.Arms && _gains.Wiring.Autopilot is not null;

    private ArmState ArmedState => WaitsForPilot ? ArmState.ArmedBySwitch : ArmState.ArmedByHost;

    /// <summary>Runs until something ends it, and leaves the board disarmed.</summary>
    public RunEnd Run()
    {
        bool isStopped;
        try
        {
            Prepare();
            if (_plan.Arms)
            {
                Arm();
            }

            while (!IsOver)
            {
                if (Orders.TakeMove() is not { } move)
                {
                    _client.Listen(PollInterval, () => IsOver);
                }
                else if (_setpoint.Move(move, _keepAlive.Ticket ?? Status.Ticket, Status.Chip) is { } news)
                {
                    Tell(news);
                }
            }
        }
        catch (OperationCanceledException)
        {
            Orders.Stop(RunEndKind.Interrupted, "Interrupted.");
        }
        catch (BoardException failure)
        {
            Orders.Stop(RunEndKind.Failed, failure.Message);
        }
        finally
        {
            isStopped = Leave();
        }

        return Conclude(Orders.End!, isStopped);
    }

    private void Prepare()
    {
        // This port has one client, so a test that is running was left behind by another.
        if (Status[StatusField.TestMode] != (int)TestMode.None)
        {
            Require(_client.Request(Message.EndTest));
        }

        if (_plan.ZeroesEncoders)
        {
            Require(_client.Request(Message.ZeroEncoders, _client.GetStatus().Ticket));
        }

        if (_plan.ClearsFault)
        {
            Require(_client.Request(Message.ClearFault, _client.GetStatus().Ticket));
        }

        Status = _client.GetStatus();
        if (Status[StatusField.PeriodMicros] == 0)
        {
            throw new BoardException($"The board's loop is not running:{BoardWords.Lines(Status.Blockers)}");
        }

        _lastTick = Status.Tick;
        _client.Unasked = Hear;
        Require(_client.Request(Message.Subscribe, _plan.TicksPerRecord));
        _client.WhileWaiting = _keepAlive.Serve;
    }

    private void Arm()
    {
        double maxTicks = _gains.SettleTicks + Conditioning.StartTicks(_gains) + 4
            + ((WaitsForPilot ? SecondsForPilot : SecondsToGetReady) / File.SampleTime);
        int firstTick = Status.Tick;
        Reasons told = Reasons.Settling | Reasons.MeasuringTiming;
        while (!IsOver)
        {
            Hear(_client.GetStatus());
            if (_hasArmed)
            {
                return;
            }

            Reasons blockers = Status.Blockers;
            bool isHopeless = Status.State == ArmState.Faulted || Status[StatusField.PeriodMicros] == 0;
            if (isHopeless || Status.Tick - firstTick > maxTicks)
            {
                // Motors must not start long after the command, as they would when a suspended run is resumed.
                string last = Status.State == ArmState.Faulted ? $"\nThe fault was:{DescribeFault()}" : "";
                throw new BoardException(blockers == Reasons.None
                    ? "The board got ready too late, and was not armed. Run again."
                    : $"The board will not arm:{BoardWords.Lines(blockers)}{last}");
            }

            if (blockers == Reasons.None && !IsOver && TryArm())
            {
                return;
            }

            foreach (string reason in BoardWords.Explain(blockers & ~told))
            {
                Tell($"Waiting to arm, for {reason}.");
            }

            told |= blockers;
            _client.Listen(5 * PollInterval, () => IsOver);
        }
    }

    /// <summary>
    /// Only a plain "not ready" is tried again: after any other refusal someone may have stopped the board.
    /// </summary>
    private bool TryArm()
    {
        _keepAlive.Ticket = Status.Ticket;
        Reply reply = _client.Request(
            Excitation is null ? Message.Arm : Message.ArmExcited,
            [Status.Ticket, _gains.Crc, .. Excitation?.Words ?? []]);
        if (reply.Outcome == Outcome.Blocked)
        {
            _keepAlive.Ticket = null;
            return false;
        }

        if (!_hasArmed)
        {
            Require(reply);
        }

        _hasArmed = true;
        Tell(Armed);
        return true;
    }

    private void Hear(Reply frame)
    {
        const int Lead = 2;
        int end = Lead + TickReport.WordCount(_gains), axes = Motion.SignalsPerAxis * (_gains.Motion?.Axes.Length ?? 0);
        if (BoardStatus.From(frame) is { } status)
        {
            Hear(status);
        }
        else if (frame.Message == Message.Telemetry
            && (frame.Payload.Length == end || frame.Payload.Length == end + axes))
        {
            var words = new ArraySegment<int>(frame.Payload);
            Hear(words[0], new TickReport(_gains, words[Lead..end]), words[end..]);
        }
    }

    /// <summary>
    /// A status keeps the run's count too, so the limit holds even if the board drops all its telemetry.
    /// </summary>
    private void Hear(BoardStatus status)
    {
        _keepAlive.UnansweredStatuses = 0;

        // A ticket creeps up with each stop, and starts anywhere after a restart.
        const uint MaxStops = 1000;
        bool hasRestarted = status.Tick - _lastTick < 0 || (uint)(status.Ticket - Status.Ticket) > MaxStops;
        Status = status;
        if (hasRestarted || status.GainsCrc != _gains.Crc)
        {
            Orders.Stop(RunEndKind.Failed, "The board has restarted. Check its power supply: motors can pull it down.");
        }

        Count(status.Tick);
        NoticeSwitch(status.State);
        if (!_hasBegun && (_hasArmed || !_plan.Arms))
        {
            (_hasBegun, _step) = (true, -1);
        }

        Judge(status.State);
    }

    private void Hear(int tick, TickReport report, ArraySegment<int> axisSignals)
    {
        Count(tick);
        NoticeSwitch(report.State);
        _hasArmed |= _keepAlive.Ticket is not null && report.State == ArmState.ArmedByHost;
        if (!_hasBegun && (_hasArmed || !_plan.Arms))
        {
            (_hasBegun, _step) = (true, 0);
        }

        if (!report.IsArmed)
        {
            _setpoint.Reset();
            _faultTick ??= _hasArmed && report.State == ArmState.Faulted ? report : null;
        }

        if (!_plan.Arms && Latest is { } before && before.Report.State != report.State)
        {
            Tell($"Now {BoardWords.Of(report.State, report.LastFault)}.");
        }

        // A loop that has just started gives tick 0 as its last before that tick has run.
        bool isInRun = _hasBegun && _step >= 0;
        Latest = new RunTick(isInRun ? _step : 0, report, _setpoint.At(axisSignals));
        if (isInRun && _step < _limit && !IsOver)
        {
            Record(Latest);
        }

        Judge(report.State);
    }

    private void NoticeSwitch(ArmState state)
    {
        _keepAlive.SwitchTicket = state == ArmState.ArmedBySwitch ? Status.Ticket : null;
        if (WaitsForPilot && !_hasArmed && state == ArmedState)
        {
            _hasArmed = true;
            Tell("Engaged by the pilot.");
        }
    }

    private void Count(int tick)
    {
        // By difference, so that the board's numbers may wrap.
        _step += tick - _lastTick;
        _lastTick = tick;
    }

    private void Judge(ArmState state)
    {
        if (!_hasBegun || IsOver)
        {
            return;
        }

        Steps = Math.Min(_step + 1, _limit);
        if (_hasArmed && state != ArmedState && _step < _limit)
        {
            Orders.Stop(
                state == ArmState.Faulted ? RunEndKind.Failed : RunEndKind.Finished,
                state == ArmState.Faulted ? "The board has stopped the run." : "The arm switch has ended the run.");
        }
        else if (Steps == _limit)
        {
            Orders.Stop(RunEndKind.Finished, "The run has reached its limit.");
        }
    }

    /// <summary>Returns whether the board has confirmed that it is not armed.</summary>
    private bool Leave()
    {
        (_client.Unasked, _client.WhileWaiting) = (null, null);
        bool isEmergency = Orders.IsEmergency;
        if (_client.TryRequest(isEmergency ? Message.EmergencyStop : Message.Disarm)
            is not { State: ArmState.Disarmed or ArmState.Faulted })
        {
            return false;
        }

        _client.TryRequest(Message.Subscribe, 0);
        Status = BoardStatus.From(_client.TryRequest(Message.GetStatus)) ?? Status;
        return true;
    }

    private RunEnd Conclude(RunEnd end, bool isStopped)
    {
        if (!isStopped)
        {
            string then = _keepAlive.Ticket is not null
                ? Invariant($"Without keep-alives it stops itself within {LinkTimeout + File.SampleTime:G3} s.")
                : "If its switch has armed it, it runs on: use the switch or the emergency stop.";
            return new(RunEndKind.Failed, $"{end.Cause}\nThe board has not confirmed that it is disarmed. {then}");
        }

        bool hasTripped = _hasArmed && Status.State == ArmState.Faulted && !Orders.IsEmergency;
        return hasTripped ? end with { Cause = $"{end.Cause} A fault is latched:{DescribeFault()}" } : end;
    }

    private string DescribeFault() => BoardWords.Lines(Status.LastFault)
        + (File.Description.Sensors.ElementAtOrDefault(Status[StatusField.FaultySensor]) is { } sensor
            ? $"\n  The sensor is {sensor.Name}."
            : "")
        + string.Concat(StatesAtLimits().Select(name => $"\n  The state {name} has reached its limit."));

    /// <summary>The board clamps an estimate that would pass its limit, so that tick's record shows which.</summary>
    private IEnumerable<string> StatesAtLimits() =>
        _faultTick is { } tick && tick.Conditions.HasFlag(Reasons.StateLimit)
            ? File.PlantStates
                .Where((_, i) => tick.States[i] <= _gains.Estimator[i].Min || tick.States[i] >= _gains.Estimator[i].Max)
                .Select(state => state.Name)
            : [];

    private void Require(Reply reply)
    {
        if (reply.Outcome != Outcome.Done)
        {
            throw new BoardException($"The run cannot start. {BoardWords.Refusal(reply, _gains, Status.Chip)}");
        }
    }
}
