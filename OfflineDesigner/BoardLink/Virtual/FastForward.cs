using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>
/// Runs a board faster than real time by bringing its deadlines forward. The host cannot be sped up with it, so ticks
/// wait until their telemetry has gone out, and the link's timeout stays as long on the PC's clock as it was.
/// </summary>
internal sealed class FastForward(double speed, WatchedPort port, VirtualAircraft aircraft)
{
    private const Reasons PassesWithTime = Reasons.Settling | Reasons.MeasuringTiming | Reasons.SensorStarting;

    /// <summary>How far ticks may fall behind and still be made up for, which bridges the loop's sleeps.</summary>
    private const double BacklogMicros = 5000;

    /// <summary>How long a board that its switch has armed waits for a host that has fallen silent.</summary>
    private const int WatcherLapseMicros = 3000000;

    private double _nextTickMicros;

    /// <summary>A board that only waits for its host runs in real time, and leaves the PC's cores alone.</summary>
    public bool Hurries(Session session)
    {
        Reasons conditions = session.Supervisor.Conditions;
        return speed > 1 && session.Controller is not null
            && (session.Supervisor.IsArmed || aircraft.IsPilotReady
                || (conditions != Reasons.None && (conditions & ~PassesWithTime) == 0));
    }

    /// <summary>Sets the deadline for the coming poll.</summary>
    public void Steer(Controller controller, Pacer pacer, long now)
    {
        // The firmware counts the rest of the timeout itself, in ticks that take 1/speed of their time.
        double grace = (double)controller.Gains.LinkTimeoutTicks * pacer.PeriodMicros * (1 - (1 / speed));
        bool isHostAlive = now - port.LastKeepAliveMicros < grace;
        if (isHostAlive)
        {
            controller.KeepAlive();
        }

        _nextTickMicros = Math.Max(_nextTickMicros, now - BacklogMicros);
        bool isWatched =
            controller.Supervisor.State != ArmState.ArmedByHost && now - port.LastFrameMicros < WatcherLapseMicros;
        if ((isHostAlive || isWatched) && port.IsBackedUp)
        {
            pacer.Deadline = now + pacer.PeriodMicros;
        }
        else if (_nextTickMicros > now)
        {
            pacer.Deadline = (long)Math.Ceiling(_nextTickMicros);
        }
        else
        {
            pacer.Deadline = now;
            _nextTickMicros += pacer.PeriodMicros / speed;
        }
    }
}
