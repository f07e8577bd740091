using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// What the board is running: its stored gains on the real pins, a test on simulated ones, or nothing.
/// </summary>
internal sealed class Session
{
    private const int RestartDelayMicros = 50000;

    /// <summary>
    /// Guards the real pins. It outlives every change of gains, and so does a fault that it has latched.
    /// </summary>
    public readonly Supervisor Supervisor = new();

    public Gains? Stored;

    /// <summary>Drives the real pins. Null whenever they must rest at their safe values.</summary>
    public Controller? Controller;
    public TestBench? Bench;
    public TestMode TestMode;
    public Pacer Pacer;
    public long RestartMicros = long.MaxValue;

    private readonly IHardware _hardware;
    private readonly IClock _clock;
    private readonly GainsStore _store;
    private readonly Pacer _noTicks = new(0, 0, 0);
    private Wiring? _connected;
    private IPins? _pins;

    public Session(IHardware hardware, IClock clock, ISlotStorage storage)
    {
        _hardware = hardware;
        _clock = clock;
        _store = new GainsStore(storage);
        Pacer = _noTicks;
        try
        {
            Stored = LoadStored();
            Run(HeapReserve.ToBoot);
        }
        catch (OutOfMemoryException)
        {
            // These gains come back at every boot, so they must make way for the link and for smaller ones.
            Stored = null;
            HoldSafe(Reasons.HardwareFailed);
        }
    }

    public Chip Chip => _hardware.Chip;

    /// <summary>Saves and runs checked gains. Only while not armed, because a save stops the loop.</summary>
    /// <exception cref="OutOfMemoryException">Nothing was saved, and nothing runs.</exception>
    public Outcome Store(Gains gains)
    {
        if (gains == Stored)
        {
            return Outcome.Done;
        }

        // Gains too large to run must fail here, before they replace the old. Holding safe frees the old controller.
        HoldSafe(Reasons.HardwareFailed);
        _ = NewBench(gains, HeapReserve.ToStore);
        bool isSaved = _store.Save(gains.File);
        Stored = isSaved ? gains : Stored;
        RunStored();
        return isSaved ? Outcome.Done : Outcome.StorageFailed;
    }

    public void BeginTest(Gains gains, TestMode mode)
    {
        HoldSafe(Reasons.TestRunning);
        Bench = NewBench(gains, HeapReserve.ToRun);
        TestMode = mode;
        if (mode == TestMode.RealTime)
        {
            StartTicks(gains);
        }
    }

    /// <summary>Starts afresh with the stored gains, which ends any test.</summary>
    public void RunStored()
    {
        try
        {
            Run(HeapReserve.ToRun);
        }
        catch (OutOfMemoryException)
        {
            HoldSafe(Reasons.HardwareFailed);
        }
    }

    /// <summary>The estimate starts afresh too, or it would take the jump for a movement.</summary>
    public void ZeroEncoders()
    {
        _pins?.ZeroEncoders();
        RunStored();
    }

    /// <summary>Leaves the reply time to go out first.</summary>
    public void ScheduleRestart()
    {
        RestartMicros = _clock.Micros() + RestartDelayMicros;
        HoldSafe(Reasons.RestartNeeded);
    }

    public void Raise(SupervisorEvent happened)
    {
        if (Controller != null)
        {
            Controller.Raise(happened);
        }
        else
        {
            Supervisor.Raise(happened);
        }
    }

    /// <summary>Answers an exception from anywhere, and throws none itself.</summary>
    public void Abort()
    {
        try
        {
            Raise(SupervisorEvent.Exception);

            // It stays a reason not to arm until a tick gets as far as the supervisor again.
            if (Controller != null)
            {
                Supervisor.Observe(Supervisor.Conditions | Reasons.Exception, -1);
            }
        }
        catch (Exception)
        {
            // The pins refuse even their safe values. Without ticks the heartbeat stops, and the hardware cuts off.
            Controller = null;
            _pins = null;
            HoldSafe(Reasons.HardwareFailed);
        }
    }

    private static TestBench NewBench(Gains gains, int reserve)
    {
        var bench = new TestBench(gains);
        HeapReserve.Require(reserve);
        return bench;
    }

    private void Run(int reserve)
    {
        HoldSafe(Reasons.HardwareFailed);
        Reasons obstacle = Stored != null ? Connect(Stored)
            : _store.IsInDoubt ? Reasons.HardwareFailed
            : Reasons.NoGains;
        Controller? controller = obstacle == Reasons.None ? new Controller(Stored!, Supervisor, _pins!) : null;
        HeapReserve.Require(reserve);
        if (controller == null)
        {
            HoldSafe(obstacle);
            return;
        }

        Controller = controller;
        StartTicks(Stored!);
    }

    /// <summary>
    /// Left alone, the runtime collects only when the heap is full, which with PSRAM would take many ticks.
    /// </summary>
    private void StartTicks(Gains gains)
    {
        IHeap? heap = gains.Wiring.LeavesGarbage() ? _hardware as IHeap : null;

        // What loading the gains has left must not count against the rate.
        heap?.Collect();
        Pacer = new Pacer(gains.PeriodMicros, gains.MaxOverruns, _clock.Micros());
        Pacer.CollectionMicros = heap == null ? long.MaxValue : Pacer.Deadline;
    }

    private Gains? LoadStored()
    {
        try
        {
            int[]? file = _store.Load();
            return file == null ? null : GainsReader.Read(file);
        }
        catch (Exception)
        {
            // A newest file that is refused, or too large, is not replaced by the older: that may be another robot's.
            return null;
        }
    }

    private Reasons Connect(Gains gains)
    {
        if (RestartMicros != long.MaxValue)
        {
            return Reasons.RestartNeeded;
        }

        if (new WiringCheck(gains.Wiring, Chip, gains.PeriodMicros).Problem != WiringProblem.None)
        {
            return Reasons.HardwareFailed;
        }

        if (_connected != null && _connected.UsesPins())
        {
            return !_connected.HasSamePinsAs(gains.Wiring) ? Reasons.RestartNeeded
                : _pins == null ? Reasons.HardwareFailed
                : Reasons.None;
        }

        _connected = gains.Wiring;
        _pins = null;
        try
        {
            _pins = _hardware.Connect(gains.Wiring);
            return Reasons.None;
        }
        catch (Exception)
        {
            return Reasons.HardwareFailed;
        }
    }

    private void HoldSafe(Reasons why)
    {
        Raise(SupervisorEvent.Disarm);
        Controller = null;
        Bench = null;
        TestMode = TestMode.None;
        Pacer = _noTicks;
        Supervisor.Observe(why, -1);
    }
}
