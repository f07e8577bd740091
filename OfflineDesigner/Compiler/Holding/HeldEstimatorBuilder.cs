using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Builds the <see cref="HeldEstimator"/>: the resting state that the smoothed readings give.</summary>
internal sealed class HeldEstimatorBuilder
{
    /// <summary>
    /// A reading is smoothed until its noise is this share of its span, so a quiet one is not at all.
    /// </summary>
    private const double QuietShare = 1e-3;

    /// <summary>Longer smoothing would lag behind the hand.</summary>
    private const double LongestSmoothingSeconds = 0.1;

    /// <summary>A bias is kept long after arming, so it must not be one tremor of the hand.</summary>
    private const double BiasSmoothingSeconds = 0.5;

    /// <summary>Keeps the weights of the sensors within what least squares can tell apart.</summary>
    private const double LeastNoiseShare = 1e-6;

    public HeldEstimatorBuilder(ControlLoop loop, LoopSignals signals, SensorBinding[] sensors, int plantStates)
    {
        int n = signals.States.Count, m = signals.Inputs.Count, p = signals.Sensors.Count;
        Vector<double> spans = signals.C.PointwiseAbs()
            * Vector<double>.Build.DenseOfEnumerable(signals.States.Select(state => state.Span));
        double[] noiseShares = [.. spans.Select((span, j) =>
            Math.Clamp(Math.Sqrt(loop.Filter?.NoiseVariances?[j] ?? 0) / span, LeastNoiseShare, 1))];

        // A gust or a load would be the hand's. A bias shows at rest, unless the board has taken it off the reading.
        AddedState[] biases = [.. loop.AddedStates
            .Where(state => state.Kind == AddedStateKind.SensorBias && sensors[state.Source].RestOffset is null)];
        var resting = new RestingState(loop.A, loop.B, signals.States.Concat(signals.Inputs).Select(each => each.Span));
        Matrix<double> withLags = WithLags(loop);
        Matrix<double> x = withLags * resting.FromSensors(
            signals.C * withLags,
            [.. noiseShares.Select((share, j) => share * spans[j])],
            commanded: [.. Enumerable.Range(plantStates, loop.FirstAddedState - plantStates)],
            absent: [.. loop.AddedStates.Except(biases).Select(state => state.Index)]);

        // Smoothing with the weight α leaves α / (2 − α) of the noise's variance.
        double slowest = Math.Min(1, loop.SampleTime / LongestSmoothingSeconds);
        double[] alphas = [.. noiseShares.Select(share =>
            Math.Clamp(2 / (1 + Math.Pow(share / QuietShare, 2)), slowest, 1))];
        foreach (AddedState bias in biases)
        {
            alphas[bias.Source] = Math.Min(1, loop.SampleTime / BiasSmoothingSeconds);
        }

        // x̂ = X [u; αy + (1 − α)Cx̂]
        Matrix<double> fromSensors = x.SubMatrix(0, n, m, p);
        Memory = fromSensors.MapIndexed((_, j, entry) => entry * (1 - alphas[j])) * signals.C;
        Matrix<double> coefficients = Memory
            .Append(x.SubMatrix(0, n, 0, m))
            .Append(fromSensors.MapIndexed((_, j, entry) => entry * alphas[j]));

        FixedSignal[] columns = [.. signals.States, .. signals.Inputs, .. signals.Sensors];
        Rows = [.. signals.States.Select((state, i) =>
            EstimatorBuilder.Quantise(new ExactRow(coefficients.Row(i), columns, 0, state), state, i))];
    }

    public MapRow[] Rows { get; }

    /// <summary>What the last estimate contributes to the next.</summary>
    public Matrix<double> Memory { get; }

    /// <summary>Fills in each sensor's lag from the plant's states, which were the same one step ago.</summary>
    private static Matrix<double> WithLags(ControlLoop loop)
    {
        var map = Matrix<double>.Build.DenseIdentity(loop.A.RowCount);
        foreach (AddedState lag in loop.AddedStates.Where(state => state.Kind == AddedStateKind.SensorLag))
        {
            map.SetRow(lag.Index, loop.A.Row(lag.Index));
        }

        return map;
    }
}
