using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Design.Tests;

/// <summary>A design's loop, stepped as the manual describes it, with a wrong factor or a delay on one input.</summary>
internal sealed class FaultyLoop(SteadyStateDesign design, int input)
{
    /// <summary>A complex factor stands for a phase error.</summary>
    public bool IsStable(Complex factor, int delay = 0)
    {
        Mat without = Transition(0, delay), through = Transition(1, delay) - without;
        return factor.Imaginary == 0
            ? Radius(without + (factor.Real * through)) < 1
            : (without.ToComplex() + (factor * through.ToComplex())).Evd().EigenValues.All(pole => pole.Magnitude < 1);
    }

    // One step from each unit vector of the state: the true one, the prediction, and the commands still on their way.
    private Mat Transition(double factor, int delay)
    {
        LoopModel loop = design.Problem.Loop;
        int moving = loop.MovingStates, n = design.Problem.Plant.States;
        Mat all = Identity(moving + loop.States + delay);
        Mat truth = Mat.Build.Dense(loop.States, moving, (i, j) => i == j ? 1 : 0) * RowsOf(all, 0, moving);
        Mat predicted = RowsOf(all, moving, loop.States);
        Mat estimate = loop.Filter is { } filter
            ? predicted + (filter.L * filter.C * (truth - predicted))
            : Mat.Build.Dense(loop.States, all.RowCount, (i, j) => (i < n ? truth : predicted)[i, j]);
        Mat commands = design.Law.K * estimate, felt = commands.Clone();
        Vec[] line = [commands.Row(input), .. all.EnumerateRows().Skip(moving + loop.States)];
        felt.SetRow(input, factor * line[^1]);
        return Mat.Build.DenseOfRowVectors(
        [
            .. ((loop.A * truth) + (loop.B * felt)).EnumerateRows().Take(moving),
            .. ((loop.A * estimate) + (loop.B * commands)).EnumerateRows(),
            .. line[..^1],
        ]);
    }

    private static Mat RowsOf(Mat matrix, int first, int count) =>
        matrix.SubMatrix(first, count, 0, matrix.ColumnCount);
}
