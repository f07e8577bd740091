using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;

namespace RiskLqr.Identification;

/// <summary>The problem whose filter's innovations a disturbance w = Gd is recovered from.</summary>
/// <param name="Sensors">Which of the design's sensors this problem has.</param>
internal sealed record SensedPlant(DesignProblem Problem, int[] Sensors, Matrix<double> G)
{
    // The variance that stands in for an exact sensor's, as a share of the state's natural size squared.
    private const double LeastNoise = 1e-9;

    // The correction is right for any filter, and one that soon finds a bias wastes less of the log.
    private const int StepsToFindBias = 200;

    /// <summary>How the innovation of d enters the loop's state: through G, and as the newest value of each gust.</summary>
    public Matrix<double> Entry
    {
        get
        {
            Matrix<double> entry = G.Resize(Problem.Loop.States, G.ColumnCount);
            foreach (AddedState gust in Problem.Loop.AddedStates
                .Where(state => state.Kind == AddedStateKind.Gust).DistinctBy(state => state.Source))
            {
                entry[gust.Index, gust.Source] = 1;
            }

            return entry;
        }
    }

    /// <summary>A design's plant and the sensors that its filter uses, with neither memory nor integral action.</summary>
    /// <param name="resolutions">The variance that rounding gives each sensor, for a design that takes them as exact.</param>
    public static SensedPlant Of(DesignProblem design, Matrix<double> g, IReadOnlyList<double> resolutions)
    {
        Measurement all = design.Sensors;
        int[] used = all.Used;
        Matrix<double> noise = all.IsExact
            ? CreateMatrix.DenseOfDiagonalArray(
                [.. StateScales.Of(design).Zip(resolutions, (size, rounding) => rounding + (LeastNoise * size * size))])
            : all.NoiseCovariance.Principal(used).ToMatrix();
        var sensors = new Measurement(all.UsedRows.ToMatrix(), noise);
        foreach ((int index, int sensor) in used.Index())
        {
            sensors = all.Averaging.Contains(sensor) ? sensors.WithMeanOverStep(index) : sensors;
            sensors = all.Biases.TryGetValue(sensor, out (double Largest, double Time) bias)
                ? sensors.WithBias(index, bias.Largest, StepsToFindBias * design.Plant.SampleTime)
                : sensors;
        }

        Disturbance anywhere = Disturbance.FromChannels(g, [.. Enumerable.Repeat(Channel.Gaussian(0, 1), g.ColumnCount)]);
        return new SensedPlant(
            new DesignProblem(design.Plant, design.Q, design.R, anywhere, design.Qc, sensors, design.InputDelay), used, g);
    }

    public double[] MemoryOf(int channel) => Problem.Disturbance.HasMemory ? Problem.Disturbance.Memory[channel] : [];

    public double[][] Readings(RecordedRun run) => Array.ConvertAll(Sensors, sensor => run.Measurements[sensor]);
}
