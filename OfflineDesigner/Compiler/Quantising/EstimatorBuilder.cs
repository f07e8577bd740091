using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Folds sensor scaling, the filter and the delay line into one map.</summary>
internal sealed class EstimatorBuilder
{
    private const double SettledFraction = 0.01;

    public EstimatorBuilder(ControlLoop loop, LoopSignals signals)
    {
        int n = signals.States.Count;
        Matrix<double> gain = loop.Filter?.L ?? signals.C.Transpose();

        // x̂ = (I − LC)(Ax̂ + Bu + w̄) + Ly
        Matrix<double> kept = Matrix<double>.Build.DenseIdentity(n) - (gain * signals.C);
        Memory = kept * loop.A;
        Matrix<double> coefficients = Memory.Append(kept * loop.B).Append(gain);
        Vector<double> constants = kept * loop.MeanDisturbance;

        FixedSignal[] columns = [.. signals.States, .. signals.Inputs, .. signals.Sensors];
        Rows = new MapRow[n];
        StepErrors = Vector<double>.Build.Dense(n);
        for (int i = 0; i < n; i++)
        {
            var exact = new ExactRow(coefficients.Row(i), columns, constants[i], signals.States[i]);
            Rows[i] = Quantise(exact, signals.States[i], i);
            StepErrors[i] =
                (exact.ErrorBound(Rows[i]) * signals.States[i].Scale.Step) + LinkRounding(gain.Row(i), signals);
        }
    }

    public MapRow[] Rows { get; }

    /// <summary>What the last estimate contributes to the next; errors die away under it.</summary>
    public Matrix<double> Memory { get; }

    /// <summary>The most error that one tick adds to each state, in its units.</summary>
    public Vector<double> StepErrors { get; }

    public static MapRow Quantise(ExactRow exact, FixedSignal state, int index) =>
        exact.Quantise(exact.Reach) ?? throw new RobotException(
            RobotPart.StateLimits,
            $"The estimate of {state.Signal.Name} could overflow: the other signals' ranges are too wide for its "
            + "limit. Widen its limit, or narrow theirs.")
        { Index = index, IsMalformed = false };

    /// <summary>
    /// Ticks until the estimate has forgotten where it started, to a hundredth of each state's range.
    /// </summary>
    public static int SettleTicks(Matrix<double> memory, IReadOnlyList<FixedSignal> states, int most)
    {
        var spans = Vector<double>.Build.DenseOfEnumerable(states.Select(state => state.Span));
        Matrix<double> power = memory;
        int ticks = 1;
        while (ticks < most && (power.PointwiseAbs() * spans).PointwiseDivide(spans).Maximum() > SettledFraction)
        {
            power *= memory;
            ticks++;
        }

        return ticks;
    }

    /// <summary>A real sensor's resolution is its noise, but rounding a number to send it is our own doing.</summary>
    private static double LinkRounding(Vector<double> gains, LoopSignals signals) => signals.Sensors
        .Select((sensor, j) => signals.IsScaledByCompiler[j] ? Math.Abs(gains[j]) * sensor.Scale.Step / 2 : 0)
        .Sum();
}
