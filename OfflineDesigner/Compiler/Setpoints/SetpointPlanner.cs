using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>
/// From the states that someone names to a request for the board. The others keep their setpoints where they can,
/// those named most lately first, and are solved for where they cannot. A speed drives its position.
/// </summary>
internal sealed class SetpointPlanner
{
    /// <summary>A drive ends at this share of its position's limit, so that the board does not disarm there.</summary>
    private const double EndOfDrive = 0.9;

    // Named states that decide each other may disagree as typed numbers do: by a share of their value or range.
    private const double TypedError = 0.01;
    private const double TypedZero = 1e-5;

    private readonly GainsFile _file;
    private readonly RestingPlaces _rests;
    private readonly MotionAxis[] _axes;
    private readonly int _states;

    public SetpointPlanner(GainsFile file)
    {
        (_file, _rests, _states) = (file, new RestingPlaces(file), file.Gains.PlantStates);
        _axes = file.Gains.Motion?.Axes ?? [];
        Origin = new SetpointOrder(Message.SetSetpoint, new int[_states], new double[_states])
        {
            Speeds = new double[_axes.Length],
        };
    }

    /// <summary>The setpoint of a board that has just been armed.</summary>
    public SetpointOrder Origin { get; }

    private MotionNote? Note => _file.Description.Motion;

    /// <param name="last">The order that the board took last.</param>
    /// <param name="named">Values by the state's index, in physical units.</param>
    /// <exception cref="ImpossibleJobException">The plant can neither rest nor drive so.</exception>
    public SetpointOrder Plan(SetpointOrder last, IReadOnlyDictionary<int, double> named)
    {
        foreach (int state in named.Keys.Where(state => !IsWithinLimits(state, named[state])))
        {
            Interval limits = _file.StateLimits(state);
            throw new ImpossibleJobException(
                $"It lies beyond the limits of {_file.PlantStates[state].Name}, which are "
                + $"{Format.Number(limits.Min, 5)} and {Format.Number(limits.Max, 5)}.");
        }

        int[] names = [.. named.Keys.Order()], history = [.. names.Union(last.Named)];
        var place = new Wishes(_states);
        Array.ForEach(names, state => place.Add(_rests.Row(state), named[state]));
        bool[] hasTarget = [.. _axes.Select(axis => place.Decides(_rests.Row(axis.State)))];
        foreach (int state in last.Named.Concat(_axes.Select(axis => axis.State)).Concat(Enumerable.Range(0, _states)))
        {
            place.Add(_rests.Row(state), last.Place[state]);
        }

        Vector<double> at = place.Solve(), speeds = SolveSpeeds(last, named, hasTarget);
        double[] rest = [.. Enumerable.Range(0, _states).Select(state => _rests.Row(state) * at)];
        double[] moving = [.. rest.Select((value, state) => value + (SpeedRow(state) * speeds))];
        foreach (int state in names.Where(state => !Agree(state, named[state], moving[state])))
        {
            throw new ImpossibleJobException(
                $"The plant cannot rest there: {_file.PlantStates[state].Name} follows from the other setpoints, "
                + $"which give {Describe(state, moving[state])}. Leave it out, and it is solved for.");
        }

        // Solving rounds a little, so a value that is as good as the one given before is kept.
        double Kept(int state, double value, IReadOnlyList<double> before) =>
            named.TryGetValue(state, out double given) && Agree(state, given, value, 1e-6) ? given
            : Agree(state, before[state], value, 1e-6) ? before[state]
            : Tidy(state, value);
        rest = [.. rest.Select((value, state) => Kept(state, value, last.Place))];
        Vector<double> driving = speeds.MapIndexed((axis, speed) => hasTarget[axis] ? 0 : speed);
        double[] states = [.. rest.Select((value, i) => Kept(i, value + (SpeedRow(i) * driving), last.States))];
        RequireWithinLimits(states, rest, speeds);

        int[] orders =
            [.. _axes.SelectMany((_, axis) => OrderFor(axis, last, rest, speeds[axis], hasTarget[axis], names))];
        bool isPlain = orders.Where((_, i) => i % 2 == 1).All(speed => speed == Motion.AsUsual);
        int[] counts = [.. rest.Select((value, state) => ScaleOf(state).ToCounts(value))];
        return new SetpointOrder(isPlain ? Message.SetSetpoint : Message.Drive, isPlain ? counts : orders, states)
        {
            Solved = [.. Enumerable.Range(0, _states).Where(i => !named.ContainsKey(i) && states[i] != last.States[i])],
            Named = history,
            Place = rest,
            Speeds = [.. driving],
        };
    }

    /// <summary>The setpoint of each of the plant's states, from the axes' signals in a tick's record.</summary>
    public double[] Reference(IReadOnlyList<int> signals)
    {
        Vector<double> axes = Vector<double>.Build.Dense(signals.Count, j =>
        {
            MotionAxis axis = _axes[j / Motion.SignalsPerAxis];
            return j % Motion.SignalsPerAxis == 0
                ? ScaleOf(axis.State).ToValue(signals[j])
                : signals[j] * SpeedStep(axis);
        });
        return [.. (Note!.Reference * axes).Take(_states).Select((value, state) => Tidy(state, value))];
    }

    public string Describe(int state, double value) =>
        string.Create(CultureInfo.InvariantCulture, $"{_file.PlantStates[state].Name}={value:G5}");

    // A position that is given a target stops driving, unless its speed is named with it.
    private Vector<double> SolveSpeeds(SetpointOrder last, IReadOnlyDictionary<int, double> named, bool[] hasTarget)
    {
        var wishes = new Wishes(_axes.Length);
        IReadOnlyList<int> speedStates = Note?.SpeedStates ?? [];
        Vector<double> Alone(int axis) => Vector<double>.Build.Dense(_axes.Length, j => j == axis ? 1 : 0);
        int[] all = [.. Enumerable.Range(0, _axes.Length)];
        Array.ForEach([.. all.Where(axis => !IsFree(axis))], axis => wishes.Add(Alone(axis), 0));
        Array.ForEach([.. named.Keys.Order().Intersect(speedStates)], x => wishes.Add(SpeedRow(x), named[x]));
        Array.ForEach([.. all.Where(axis => hasTarget[axis])], axis => wishes.Add(Alone(axis), 0));
        if (named.Keys.Intersect(speedStates).Any())
        {
            Array.ForEach([.. last.Named.Intersect(speedStates)], x => wishes.Add(SpeedRow(x), last.States[x]));
        }

        Array.ForEach(all, axis => wishes.Add(Alone(axis), last.Speeds[axis]));
        return wishes.Solve().MapIndexed((axis, speed) => Math.Abs(speed) < SpeedStep(_axes[axis]) / 2 ? 0 : speed);
    }

    private int[] OrderFor(int index, SetpointOrder last, double[] rest, double speed, bool hasTarget, int[] names)
    {
        MotionAxis axis = _axes[index];
        Scale scale = ScaleOf(axis.State);
        int target = scale.ToCounts(rest[axis.State]);
        if (speed != 0)
        {
            MapRow range = _file.Gains.Estimator[axis.State];
            double fastest = axis.MaxSpeed * SpeedStep(axis);
            return Math.Abs(speed) <= fastest * (1 + 1e-6)
                ? [hasTarget ? target : (int)(EndOfDrive * (speed > 0 ? range.Max : range.Min)),
                    Math.Min(axis.MaxSpeed, (int)Math.Round(Math.Abs(speed) / SpeedStep(axis)))]
                : throw new ImpossibleJobException(
                    $"{_file.PlantStates[axis.State].Name} may move at {Format.Number(fastest / _file.SampleTime, 4)} "
                    + "a second at most.");
        }

        if (hasTarget || last.Message != Message.Drive || last.Words[(2 * index) + 1] == Motion.AsUsual)
        {
            return [target, Motion.AsUsual];
        }

        // Only the board knows where a driven axis is. It goes on to its target, or stops where it can.
        bool isStopped = last.Speeds[index] != 0
            || names.Intersect(Note!.SpeedStates).Any(state => SpeedRow(state)[index] != 0);
        return isStopped ? [target, 0] : last.Words[(2 * index)..((2 * index) + 2)];
    }

    private void RequireWithinLimits(double[] states, double[] rest, Vector<double> speeds)
    {
        foreach (int state in Enumerable.Range(0, _states).Where(state => !IsWithinLimits(state, states[state])))
        {
            throw new ImpossibleJobException($"It takes {Describe(state, states[state])}, which is beyond its limit.");
        }

        for (int input = 0; speeds.Any(speed => speed != 0) && input < _file.Gains.Law.Length; input++)
        {
            double needed = (SpeedRow(_states + input) * speeds) + _axes
                .Select((axis, j) => Note!.Reference[_states + input, Motion.SignalsPerAxis * j] * rest[axis.State])
                .Sum();
            if (!_file.InputLimits(input).Contains(needed))
            {
                throw new ImpossibleJobException(
                    $"It takes {_file.Description.Inputs[input].Name}={Format.Number(needed, 4)}, "
                    + "beyond that input's limit.");
            }
        }
    }

    /// <summary>What each axis's speed adds to a state, or to an input if the row lies beyond the states.</summary>
    private Vector<double> SpeedRow(int row) =>
        Vector<double>.Build.Dense(_axes.Length, axis => Note!.Reference[row, (Motion.SignalsPerAxis * axis) + 1]);

    private bool IsFree(int axis) =>
        Note!.Reference.Column(Motion.SignalsPerAxis * axis).Skip(_states).All(input => input == 0);

    private bool IsWithinLimits(int state, double value) =>
        Math.Abs((long)ScaleOf(state).ToCounts(value) - _file.StateCounts(state, value)) <= 1;

    private bool Agree(int state, double given, double found, double share = TypedError) => Math.Abs(given - found)
        <= share * (Math.Abs(given) + (TypedZero / TypedError * _file.StateLimits(state).Magnitude));

    // Seven digits of the state's range are all that the file holds.
    private double Tidy(int state, double value)
    {
        int digits = 7 - (int)Math.Floor(Math.Log10(_file.StateLimits(state).Magnitude));
        return (digits is >= 0 and <= 15 ? Math.Round(value, digits) : value) + 0.0;
    }

    private double SpeedStep(MotionAxis axis) => Math.ScaleB(ScaleOf(axis.State).Step, -axis.Shift);

    private Scale ScaleOf(int state) => _file.Description.States[state].Scale;
}
