using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Builds the map with which the board finds the input that holds a setpoint, or that none does.</summary>
internal static class SetpointBuilder
{
    /// <summary>A drift below this share of the largest possible one is the rounding of a typed number.</summary>
    private const int DriftToleranceBits = 16;

    /// <summary>A row this much smaller than the rest is the rounding of the projection.</summary>
    private const double Negligible = 1e-10;

    public static MapRow[] Build(ControlLoop loop, LoopSignals signals, int plantStates)
    {
        int m = signals.Inputs.Count;
        FixedSignal[] states = [.. signals.States.Take(plantStates)];

        // At rest every delayed input equals the present one.
        Matrix<double> b = loop.B.SubMatrix(0, plantStates, 0, m);
        for (int first = plantStates; first < loop.FirstAddedState; first += m)
        {
            b += loop.A.SubMatrix(0, plantStates, first, m);
        }

        // (I − A)x* = Bu*, solved by least squares with each signal measured by its own range
        Matrix<double> perState = Diagonal(states.Select(state => 1 / state.Span));
        Matrix<double> inputSpans = Diagonal(signals.Inputs.Select(input => input.Span));
        Matrix<double> drift = perState
            * (Matrix<double>.Build.DenseIdentity(plantStates) - loop.A.SubMatrix(0, plantStates, 0, plantStates));
        Matrix<double> holding = inputSpans * (perState * b * inputSpans).PseudoInverse() * drift;
        Matrix<double> leftOver = drift - (perState * b * holding);

        var spans = Vector<double>.Build.DenseOfEnumerable(states.Select(state => state.Span));
        double floor = Negligible * (drift.PointwiseAbs() * spans).Maximum();
        MapRow Holding(int j) => Row(holding.Row(j % m), states, loop.InputMean[j % m], signals.Inputs[j % m]);
        return
        [
            .. Enumerable.Range(0, loop.FirstAddedState - plantStates).Select(Holding),
            .. signals.States.Skip(loop.FirstAddedState).Select(added => Row(spans * 0, states, 0, added)),
            .. Enumerable.Range(0, m).Select(Holding),
            .. leftOver.EnumerateRows().Select(row => DriftRow(row, states, row.PointwiseAbs() * spans, floor)),
        ];
    }

    private static Matrix<double> Diagonal(IEnumerable<double> values) =>
        Matrix<double>.Build.DenseOfDiagonalArray([.. values]);

    private static MapRow DriftRow(Vector<double> row, FixedSignal[] states, double largest, double floor)
    {
        const int Tolerance = 1 << (Scale.SignalBits - DriftToleranceBits);
        bool matters = largest > floor;
        var scale = new Scale(matters ? Math.ScaleB(largest, -Scale.SignalBits) : 1, 0);
        return Row(
            matters ? row : row * 0, states, 0,
            new FixedSignal(new ScaledSignal("", "", scale), -Tolerance, Tolerance));
    }

    private static MapRow Row(Vector<double> coefficients, FixedSignal[] states, double constant, FixedSignal result)
    {
        var exact = new ExactRow(coefficients, states, constant, result);

        // A row too large for any sum could hold no setpoint anyway; this one clamps, and so refuses, them all.
        return exact.Quantise(exact.Reach)
            ?? new MapRow(new long[states.Length], result.Max + 1L, 0, result.Min, result.Max);
    }
}
