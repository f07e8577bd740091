using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>The whole firmware: create it, then call <see cref="Poll"/> for ever, on one thread.</summary>
internal sealed class Board
{
    private const int MaxRequestsPerPoll = 4;
    private const int TestLapseMicros = 5000000;
    private const int ReserveDecayShift = 3;

    public readonly Session Session;

    private readonly IHardware _hardware;
    private readonly IClock _clock;
    private readonly HostLink _link;
    private readonly Reporter _reporter;
    private readonly RequestHandler _handler;

    /// <summary>The longest that work between ticks has lately taken. None is begun with less time left.</summary>
    private long _reserveMicros;

    /// <summary>Until then there is nothing to do between ticks unless the link asks for it.</summary>
    private long _idleUntilMicros = long.MinValue;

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
            long start = _clock.Micros();
            Pacer pacer = Session.Pacer;
            if (start < pacer.Deadline)
            {
                return pacer.Deadline - start > _reserveMicros
                    && (start >= _idleUntilMicros || _link.HasWork(start))
                    && ServeLink(pacer, start);
            }

            try
            {
                Controller controller = Session.Controller ?? Session.Bench!.Controller;

                // A test's robot moves by one period in each tick, however late that is.
                if (controller.Sensing != null && Session.Bench == null)
                {
                    controller.Sensing.Micros = start;
                }

                controller.Tick(pacer.Verdict);
            }
            catch (Exception)
            {
                // Caught here, so that the link still runs and can tell why the board has stopped.
                Session.Abort();
            }

            long end = _clock.Micros();
            if (pacer.Complete(start, end))
            {
                SkipMissedTicks(pacer);
            }

            // Even a loop with no time to spare must hear a stop, so every tick is followed by a look at the link.
            if (end >= _idleUntilMicros || _link.HasWork(end))
            {
                UseSlack(pacer, end);
            }

            return true;
        }
        catch (Exception)
        {
            Session.Abort();
            return false;
        }
    }

    private void SkipMissedTicks(Pacer pacer)
    {
        Controller? controller = Session.Controller ?? Session.Bench?.Controller;
        controller?.Skip(pacer.Missed);

        // The heartbeat has just let a stalled loop's motors run again, so this cannot wait for the next tick.
        if ((pacer.Verdict & Reasons.Overruns) != 0)
        {
            controller?.Raise(SupervisorEvent.Overruns);
        }
    }

    /// <summary>The work that follows a tick, when the next deadline is as far off as it ever is.</summary>
    private void UseSlack(Pacer pacer, long now)
    {
        _reserveMicros -= _reserveMicros >> ReserveDecayShift;
        bool hasTime = pacer.Deadline - now > _reserveMicros;
        if (Session.Controller != null)
        {
            _reporter.Report(Session.Controller, pacer.Tick, now, hasTime);
        }
        else if (Session.Bench != null)
        {
            _reporter.Report(Session.Bench, pacer.Tick, hasTime);
        }

        ServeLink(pacer, now);
        if (now >= pacer.CollectionMicros && Session.Pacer == pacer)
        {
            long start = _clock.Micros();
            ((IHeap)_hardware).Collect();
            pacer.BookCollection(_clock.Micros() - start);
        }
    }

    private bool ServeLink(Pacer pacer, long now)
    {
        // A request that throws may have changed what is due.
        _idleUntilMicros = long.MinValue;
        int served = 0;
        while (served < MaxRequestsPerPoll && _link.TryReceive(now))
        {
            _handler.Handle();
            served++;
        }

        _link.Flush();
        Session session = Session;
        if (session.Bench != null && now - _link.LastFrameMicros > TestLapseMicros)
        {
            session.RunStored();
        }

        if (now >= session.RestartMicros)
        {
            _hardware.Restart();
        }

        long spent = _clock.Micros() - now;
        _reserveMicros = session.Pacer != pacer ? 0 : spent > _reserveMicros ? spent : _reserveMicros;
        if (_reporter.TicksPerRecord == 0 && session.Bench == null && session.RestartMicros == long.MaxValue
            && _reserveMicros <= pacer.PeriodMicros >> ReserveDecayShift)
        {
            _idleUntilMicros = session.Pacer.CollectionMicros;
        }

        return served != 0 || _link.Reader.IsBehind;
    }
}
