using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Moves one axis of the setpoint to its target as soon as its speed and acceleration allow, and stops it there
/// exactly. A new order takes over from the present position and speed.
/// </summary>
internal sealed class AxisProfile(MotionAxis axis, MapRow range)
{
    // All in 2^−Shift counts, and ticks.
    private long _position;
    private long _speed;
    private long _target;
    private long _cruise;

    private bool _isDriven;

    public bool Accepts(int target, int speed) =>
        target >= range.Min && target <= range.Max && speed >= Motion.AsUsual && speed <= axis.MaxSpeed;

    /// <param name="speed">At most this fast. Zero brakes to a stop, wherever that is.</param>
    public void Order(int target, int speed)
    {
        _target = (long)target << axis.Shift;
        _isDriven = speed != Motion.AsUsual;
        _cruise = _isDriven ? speed : axis.UsualSpeed;
        if (!_isDriven && _cruise == 0)
        {
            Place(target);
        }
    }

    /// <summary>Brakes an axis that was given a speed. A move at the usual speed goes on to its target.</summary>
    public void EndDrive() => _cruise = _isDriven ? 0 : _cruise;

    public void Place(int position)
    {
        _position = _target = (long)position << axis.Shift;
        _speed = _cruise = 0;
    }

    /// <summary>Writes this tick's position, speed and acceleration. Returns whether the axis is moving.</summary>
    public bool Advance(int[] signals, int at)
    {
        long a = axis.MaxAcceleration;
        long direction = _target < _position ? -1 : 1;
        long distance = direction * (_target - _position), speed = direction * _speed, next = _cruise;

        // Braking from v covers v + (v − a) + … = (n + 1)v − an(n + 1)/2, where n = ⌊v/a⌋. Any other n gives less, so
        // the fastest v that can still stop in time is the least of the solutions.
        long steps = speed > 0 ? speed / a : 0;
        for (long n = steps > 0 ? steps - 1 : 0; n <= steps + 1; n++)
        {
            long stoppable = (distance + (a * n * (n + 1) / 2)) / (n + 1);
            next = stoppable < next ? stoppable : next;
        }

        next = direction * (next > speed + a ? speed + a : next < speed - a ? speed - a : next);

        // An axis can always stop within its range. The law's sums rely on that, so it is made sure of.
        long counts = _position >> axis.Shift;
        signals[at] = counts < range.Min ? range.Min : counts > range.Max ? range.Max : (int)counts;
        signals[at + 1] = (int)_speed;
        signals[at + 2] = (int)(next - _speed);
        bool isMoving = next != 0 || _speed != 0;
        _speed = next;
        _position += next;
        return isMoving;
    }
}
