using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>A setpoint that moves along the axes of a <see cref="Motion"/>, and what that adds to the law.</summary>
internal sealed class MovingSetpoint
{
    /// <summary>Each axis's position, speed and acceleration in the last tick.</summary>
    public readonly int[] Signals;

    private readonly Motion _motion;
    private readonly MapRow[] _law;
    private readonly AxisProfile[] _axes;

    public MovingSetpoint(Gains gains, Motion motion)
    {
        _motion = motion;
        _law = gains.Law;
        _axes = new AxisProfile[motion.Axes.Length];
        Signals = new int[Motion.SignalsPerAxis * _axes.Length];
        for (int i = 0; i < _axes.Length; i++)
        {
            _axes[i] = new AxisProfile(motion.Axes[i], gains.Estimator[motion.Axes[i].State]);
        }
    }

    /// <summary>Takes a target and a speed for each axis. A refusal changes nothing.</summary>
    public bool Order(int[] words, int at)
    {
        for (int i = 0; i < _axes.Length; i++)
        {
            if (!_axes[i].Accepts(words[at + (2 * i)], words[at + (2 * i) + 1]))
            {
                return false;
            }
        }

        for (int i = 0; i < _axes.Length; i++)
        {
            _axes[i].Order(words[at + (2 * i)], words[at + (2 * i) + 1]);
        }

        return true;
    }

    /// <summary>Sends each axis to its value among the plant's states, which must be within their limits.</summary>
    public void GoTo(int[] states)
    {
        for (int i = 0; i < _axes.Length; i++)
        {
            _axes[i].Order(states[_motion.Axes[i].State], Motion.AsUsual);
        }
    }

    public void EndDrive()
    {
        foreach (AxisProfile axis in _axes)
        {
            axis.EndDrive();
        }
    }

    public void Reset()
    {
        foreach (AxisProfile axis in _axes)
        {
            axis.Place(0);
        }
    }

    /// <summary>
    /// Moves on by a tick, and adds the result to the law's biases. Returns whether any axis is moving.
    /// </summary>
    public bool Advance(long[] biases)
    {
        bool isMoving = false;
        for (int i = 0; i < _axes.Length; i++)
        {
            isMoving |= _axes[i].Advance(Signals, Motion.SignalsPerAxis * i);
        }

        for (int i = 0; i < biases.Length; i++)
        {
            // The law's sum has room for twice its own size. No state could cancel more, so the input is saturated.
            MapRow row = _motion.Rows[i];
            int up = _law[i].Shift - row.Shift;
            long sum = row.Dot(Signals) + row.Bias, room = (2 * MapRow.SumLimit) >> up;
            biases[i] += (sum > room ? room : sum < -room ? -room : sum) << up;
        }

        return isMoving;
    }
}
