using RiskLqr.Design.Numerics;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Design;

/// <summary>
/// The plant and its controller as one system s⁺ = As + Bv, u = Cs, cut between the commands u and the inputs v that
/// the plant feels. The controller goes on predicting with u.
/// </summary>
internal sealed class WholeLoop
{
    // Inputs × states³, since each input takes the eigenvalues of its own loop.
    private const double MaxWork = 2e9;

    private readonly Dense _a;
    private readonly Dense _b;
    private readonly Dense _c;
    private readonly double _sampleTime;

    public WholeLoop(DesignProblem problem, LinearController controller)
    {
        // s is the loop's true state followed by the controller's z.
        int n = problem.Loop.States, m = problem.Plant.Inputs;
        Dense a = problem.Loop.StateMatrix.Resized(2 * n, 2 * n), b = problem.Loop.InputMatrix.Resized(2 * n, m);
        a.SetBlock(n, 0, (controller.InputMatrix * controller.Sensors).Beside(controller.StateMatrix));
        Dense c = (controller.Feedthrough * controller.Sensors).Beside(controller.OutputMatrix);

        // A state that no input moves or no command sees is outside the loop. A steady load is one, and its pole at 1
        // would give 0/0.
        int[] inside = [.. Reached(a, b).Intersect(Reached(a.Transposed(), c.Transposed())).Order()];
        (_a, _b, _c) = (a.Principal(inside), Rows(b, inside), Rows(c.Transposed(), inside).Transposed());
        _sampleTime = problem.Plant.SampleTime;
    }

    /// <summary>One for each input of a stable loop; null if the loop is too large.</summary>
    public InputMargins[]? Margins()
    {
        if (_b.Columns * Math.Pow(_a.Rows, 3) > MaxWork)
        {
            return null;
        }

        Complex[] closed = Spectrum.Eigenvalues(_a + (_b * _c));
        return [.. Enumerable.Range(0, _b.Columns).Select(input =>
            new InputMargins(new Sensitivity(PolesWithout(input), closed), _sampleTime))];
    }

    // The states that a path of entries that are not zero leads to from B.
    private static List<int> Reached(Dense a, Dense b)
    {
        IEnumerable<int> states = Enumerable.Range(0, a.Rows);
        List<int> reached = [.. states.Where(i => b.Row(i).ContainsAnyExcept(0))];
        for (int at = 0; at < reached.Count; at++)
        {
            reached.AddRange([.. states.Where(i => a[i, reached[at]] != 0).Except(reached)]);
        }

        return reached;
    }

    private static Dense Rows(Dense matrix, int[] rows) =>
        new(rows.Length, matrix.Columns, [.. rows.SelectMany(row => matrix.Row(row).ToArray())]);

    private Complex[] PolesWithout(int input)
    {
        Dense commands = _c.Copy();
        commands.Row(input).Clear();
        return Spectrum.Eigenvalues(_a + (_b * commands));
    }
}
