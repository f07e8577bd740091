using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;
using static System.FormattableString;

namespace RiskLqr.Compiler;

/// <summary>Builds what the board needs to move a setpoint, and what the PC needs to order and to show that.</summary>
internal static class MotionBuilder
{
    /// <summary>Of the speed that the limits allow, a move whose speed is not given takes this share.</summary>
    private const double UsualShare = 0.5;

    /// <summary>Null for a plant that has no speed to drive at, and no limits on its moves.</summary>
    public static (Motion Motion, MotionNote Note)? Build(
        ControlLoop loop, LoopSignals signals, Robot robot, MapRow[] law)
    {
        var motions = new SteadyMotions(loop, signals, robot.States.Count, [.. robot.MoveLimits.Select(x => x.State)]);
        foreach (MoveLimit limit in robot.MoveLimits.Where(limit => !motions.Axes.Contains(limit.State)))
        {
            throw new RobotException(
                RobotPart.Setpoint,
                $"{robot.States[limit.State].Name} has no setpoint of its own: at rest it is zero, or follows from the "
                + $"others. Name states among {string.Join(", ", motions.Axes.Select(i => robot.States[i].Name))}.");
        }

        if (motions.SpeedStates.Count == 0 && robot.MoveLimits.Count == 0)
        {
            return null;
        }

        MotionAxis[] axes = [.. motions.Axes.Select((state, axis) =>
            BuildAxis(motions, axis, robot.MoveLimits.FirstOrDefault(limit => limit.State == state), loop.SampleTime))];
        FixedSignal[] columns = [.. axes.SelectMany(axis => SignalsOf(axis, signals.States[axis.State]))];

        // [z; u] in physical units. A speed that may jump has no acceleration that the plant could follow.
        Matrix<double> reference = Matrix<double>.Build.Dense(motions.Signals.Count, columns.Length, (i, j) =>
        {
            (int axis, int term) = Math.DivRem(j, Motion.SignalsPerAxis);
            return term == 2 && axes[axis].MaxAcceleration == 2 * axes[axis].MaxSpeed ? 0
                : motions.Terms[term][i, axis] * motions.Signals[i].Span / motions.Signals[axes[axis].State].Span;
        });

        // u = K(ẑ − z) + u + l + h, so the law gains [−K, I][z; u].
        int m = law.Length;
        Matrix<double> added = (-loop.K.SubMatrix(0, m, 0, loop.FirstAddedState))
            .Append(Matrix<double>.Build.DenseIdentity(m)) * reference;
        MapRow[] rows = [.. law.Select((row, i) => BuildRow(added.Row(i), columns, signals.Inputs[i], row.Shift))];
        Matrix<double> note = reference.SubMatrix(0, robot.States.Count, 0, columns.Length)
            .Stack(reference.SubMatrix(loop.FirstAddedState, m, 0, columns.Length));
        return (new Motion(axes, rows), new MotionNote(motions.SpeedStates, note));
    }

    private static MotionAxis BuildAxis(SteadyMotions motions, int axis, MoveLimit? limit, double sampleTime)
    {
        FixedSignal state = motions.Signals[motions.Axes[axis]];
        double perSecond = state.Scale.Step / sampleTime;

        // In counts a tick: the speed at which some signal reaches its limit, or the axis crosses its whole range.
        Vector<double> shares = motions.Terms[1].Column(axis).PointwiseAbs();
        double possible = state.Magnitude / Math.Max(1, shares.Maximum());
        double wanted = (limit?.Speed ?? double.PositiveInfinity) / perSecond;
        if (double.IsFinite(wanted) && wanted > possible * (1 + 1e-6) && shares.Maximum() > 1)
        {
            throw new RobotException(
                RobotPart.Setpoint,
                Invariant($"{state.Signal.Name} cannot move at {limit!.Speed} a second: at {possible * perSecond:G4}, ")
                + $"{motions.Signals[shares.MaximumIndex()].Signal.Name} reaches its limit. Lower max_speed.");
        }

        double fastest = Math.Min(wanted, possible);
        int shift = Math.Clamp(Math.ILogB(MotionAxis.FastestSpeed / fastest), 0, MotionAxis.MaxShift);
        int Counts(double value, int most) => (int)Math.Clamp(Math.Round(Math.ScaleB(value, shift)), 1, most);
        int maxSpeed = Counts(fastest, MotionAxis.FastestSpeed);
        double acceleration = (limit?.Acceleration ?? double.PositiveInfinity) * sampleTime / perSecond;
        return new MotionAxis
        {
            State = motions.Axes[axis],
            Shift = shift,
            MaxSpeed = maxSpeed,
            MaxAcceleration = Counts(acceleration, 2 * maxSpeed),
            UsualSpeed = double.IsFinite(wanted) ? maxSpeed
                : double.IsFinite(acceleration) ? Counts(UsualShare * fastest, maxSpeed)
                : 0,
        };
    }

    private static FixedSignal[] SignalsOf(MotionAxis axis, FixedSignal state)
    {
        var fine = new ScaledSignal("", "", new Scale(Math.ScaleB(state.Scale.Step, -axis.Shift), 0));
        FixedSignal Within(int most) => new(fine, -most, most);
        return [state, Within(axis.MaxSpeed), Within(axis.MaxAcceleration)];
    }

    // The row adds to a sum that already has the input's offset and the half for rounding, and is no finer than it.
    private static MapRow BuildRow(Vector<double> coefficients, FixedSignal[] columns, FixedSignal input, int maxShift)
    {
        FixedSignal change = input with { Signal = input.Signal with { Scale = input.Scale with { Offset = 0 } } };
        var exact = new ExactRow(coefficients, columns, 0, change);
        MapRow row = exact.Quantise(Math.Max(exact.Reach, Math.ScaleB(0.75 * MapRow.SumLimit, -maxShift)))
            ?? throw new RobotException(
                RobotPart.Setpoint,
                $"A moving setpoint could overflow the sum for {input.Signal.Name}. Narrow [limits].");
        return new MapRow(row.Coefficients, row.Bias - ExactRow.Half(row.Shift), row.Shift, row.Min, row.Max);
    }
}
