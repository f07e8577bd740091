using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>The whole firmware: create it, then call <see cref="Poll"/> for ever, on one thread.</summary>
internal sealed class Board
{
    private const int MaxRequestsPerPoll = 4;
    private const int TestLapseMicros = 5000000;

    public readonly Session Session;

    private readonly IHardware _hardware;
    private readonly IClock _clock;
    private readonly HostLink _link;
    private readonly Reporter _reporter;
    private readonly RequestHandler _handler;

    /// <summary>The longest that work between ticks has lately taken. None is begun with less time left.</summary>
    private long _reserveMicros;

    /// <summary>Loads the stored gains and makes their outputs safe. The port is first used by a poll.</summary>
    public Board(IHardware hardware, IClock clock, ILinkPort port, ISlotStorage storage)
    {
        _hardware = hardware;
        _clock = clock;

        // The link takes its buffers before the gains can take the heap.
        _link = new HostLink(port);
        _reporter = new Reporter(_link);
        Session = new Session(hardware, clock, storage);
        _handler = new RequestHandler(Session, _link, _reporter);
    }

    /// <summary>
    /// Runs the tick if it is due, and serves the link if there is time. Never waits and never throws. Returns
    /// whether it ran a tick or a request, or has bytes left to search.
    /// </summary>
    public bool Poll()
    {
        try
        {
            long now = _clock.Micros();
            Pacer pacer = Session.Pacer;
            bool isDue = now >= pacer.Deadline;
            if (isDue)
            {
                now = Tick(pacer, now);
            }

            bool hasTime = pacer.Deadline - now > _reserveMicros;
            if (!isDue && !hasTime)
            {
                return false;
            }

            if (isDue && (_reporter.TicksPerRecord != 0 || Session.Bench != null))
            {
                Report(pacer.Tick, now, hasTime);
            }

            // Even a loop with no time to spare must hear a stop, so every tick is followed by this.
            bool served = ServeLink(now);
            long spent = _clock.Micros() - now;
            _reserveMicros = Session.Pacer != pacer ? 0 : spent > _reserveMicros ? spent : _reserveMicros;
            return isDue || served;
        }
        catch (Exception)
        {
            Session.Abort();
            return false;
        }
    }

    /// <summary>Returns the time at which it ended.</summary>
    private long Tick(Pacer pacer, long start)
    {
        Controller controller = Session.Controller ?? Session.Bench!.Controller;

        // A test's robot moves by one period in each tick, however late that is.
        if (controller.Sensing != null && Session.Bench == null)
        {
            controller.Sensing.Micros = start;
        }

        try
        {
            controller.Tick(pacer.Verdict);
        }
        catch (Exception)
        {
            // Caught here, so that the link still runs and can tell why the board has stopped.
            Session.Abort();
        }

        long end = _clock.Micros();
        int missed = pacer.Complete(start, end);
        if (missed != 0)
        {
            controller.Skip(missed);

            // The heartbeat has just let a stalled loop's motors run again, so this cannot wait for the next tick.
            if ((pacer.Verdict & Reasons.Overruns) != 0)
            {
                controller.Raise(SupervisorEvent.Overruns);
            }
        }

        _reserveMicros -= _reserveMicros >> 3;
        return end;
    }

    private void Report(int tick, long now, bool hasTime)
    {
        if (Session.Controller != null)
        {
            _reporter.Report(Session.Controller, tick, now, hasTime);
        }
        else if (Session.Bench != null)
        {
            _reporter.Report(Session.Bench, tick, hasTime);
        }
    }

    private bool ServeLink(long now)
    {
        int served = 0;
        while (served < MaxRequestsPerPoll && _link.TryReceive(now))
        {
            _handler.Handle();
            served++;
        }

        _link.Flush();
        if (Session.Bench != null && now - _link.LastFrameMicros > TestLapseMicros)
        {
            Session.RunStored();
        }

        if (now >= Session.RestartMicros)
        {
            _hardware.Restart();
        }

        return served != 0 || _link.Reader.IsBehind;
    }
}
