using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Compiler;

/// <summary>
/// The state of a robot that is held still, from its sensors. The hand's force is unknown, so the model's equations of
/// rest cannot all hold, and they are ranked by how surely they do. Every state is measured in its own span, which
/// makes the answer independent of units and of the order of the states.
/// </summary>
internal sealed class RestingState
{
    /// <summary>A row says "this changes at that speed" if the speeds make up this share of it.</summary>
    private const double KinematicShare = 0.9;

    /// <summary>
    /// Sampling leaves small terms in a row, such as ½T² times an acceleration. They stay below this.
    /// </summary>
    private const double SamplingShare = 0.1;

    private readonly Vector<double> _spans;

    /// <summary>[A − I, B] in spans: how far each state moves in one step.</summary>
    private readonly Matrix<double> _drift;

    /// <param name="spans">The size that each state can reach, and then each input.</param>
    public RestingState(Matrix<double> a, Matrix<double> b, IEnumerable<double> spans)
    {
        _spans = Vector<double>.Build.DenseOfEnumerable(spans);
        _drift = (a - Matrix<double>.Build.DenseIdentity(a.RowCount)).Append(b)
            .MapIndexed((i, j, entry) => entry * _spans[j] / _spans[i]);
    }

    private IEnumerable<int> States => Enumerable.Range(0, _drift.RowCount);

    /// <summary>
    /// The states that a hand can hold anywhere: each does not decay, and is not the speed of another. Its own speed
    /// need not show in the model, as it does not if it settles within one step.
    /// </summary>
    public IEnumerable<int> Positions()
    {
        int[] kinematic = [.. States.Where(i => Keep(_drift.Row(i), j => j != i && j < _drift.RowCount).L2Norm()
            >= KinematicShare * Math.Max(_drift.Row(i).L2Norm(), double.Epsilon))];
        return States.Except(kinematic.Select(i => _drift.Row(i).AbsoluteMaximumIndex()))
            .Where(i => _drift[i, i] >= (kinematic.Contains(i) ? -SamplingShare * _drift.Row(i).L2Norm() : 0));
    }

    /// <summary>X in x = X [u; y], all in physical units.</summary>
    /// <param name="c">The measurements y = Cx.</param>
    /// <param name="deviations">The noise of each, which weighs sensors that see the same thing.</param>
    /// <param name="commanded">States that only the inputs move, such as a delayed input.</param>
    /// <param name="absent">States that are zero while the robot is held.</param>
    public Matrix<double> FromSensors(Matrix<double> c, double[] deviations, int[] commanded, int[] absent)
    {
        int states = _drift.RowCount, inputs = _spans.Count - states, knowns = inputs + c.RowCount;
        Matrix<double> sensors = c.Resize(c.RowCount, _spans.Count).MapIndexed((_, j, entry) => entry * _spans[j]);
        bool IsSeen(int state) => sensors.Column(state).InfinityNorm() > 0;
        var rest = new RankedEquations(_spans.Count, knowns);

        rest.Add(Enumerable.Range(0, inputs)
            .Select(i => (Unit(_spans.Count, states + i), Unit(knowns, i) / _spans[states + i])));
        rest.Add(absent.Select(i => Unit(_spans.Count, i)));
        rest.Add(commanded.Select(_drift.Row));
        int[] unknown = [.. States.Where(rest.IsFree)];

        // The estimate agrees with the sensors, and a sensor's own lag has caught up with what it follows.
        rest.Add(deviations.Select((sigma, i) => (sensors.Row(i) / sigma, Unit(knowns, inputs + i) / sigma)));
        rest.Add(unknown.Where(i => IsSeen(i) && IsLag(i, unknown))
            .Select(i => Leading(Keep(_drift.Row(i), unknown.Contains))));

        // What the sensors see stands still, so its speed is zero.
        int[] free = [.. States.Where(rest.IsFree)];
        IEnumerable<(Vector<double> Speeds, double Share)> candidates =
            from i in unknown
            where IsSeen(i) || !free.Contains(i)
            let speeds = Keep(_drift.Row(i), j => j != i && free.Contains(j))
            select (speeds, speeds.L2Norm() / Keep(_drift.Row(i), unknown.Contains).L2Norm());
        foreach ((Vector<double> speeds, _) in candidates
            .Where(row => row.Share >= KinematicShare).OrderByDescending(row => row.Share))
        {
            rest.Add([Leading(speeds)]);
        }

        // The hand holds only what is seen. The other states settle by themselves, as a motor's current does.
        rest.Add(States.Where(rest.IsFree).Select(_drift.Row), SamplingShare);

        // Of the states that still fit, the one that takes the least force to hold.
        rest.Add(States.Select(_drift.Row));

        double[] sizes = [.. _spans.Skip(states), .. sensors.RowNorms(1)];
        return rest.Solution.SubMatrix(0, states, 0, knowns).MapIndexed((i, j, entry) =>
            Math.Abs(entry * sizes[j]) < RankedEquations.Negligible ? 0 : entry * _spans[i]);
    }

    private static Vector<double> Unit(int size, int index) =>
        Vector<double>.Build.Dense(size, i => i == index ? 1 : 0);

    private static Vector<double> Keep(Vector<double> row, Func<int, bool> isKept) =>
        row.MapIndexed((j, entry) => isKept(j) ? entry : 0);

    private static Vector<double> Leading(Vector<double> row) =>
        Keep(row, j => Math.Abs(row[j]) >= SamplingShare * row.InfinityNorm());

    /// <summary>It decays, and no other state depends on it.</summary>
    private bool IsLag(int state, int[] unknown) =>
        _drift[state, state] < -SamplingShare * _drift.Row(state).InfinityNorm()
        && unknown.All(i => i == state || Math.Abs(_drift[i, state]) < RankedEquations.Negligible);
}
