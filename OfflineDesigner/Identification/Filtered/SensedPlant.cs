using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>The problem whose filter's innovations a disturbance w = Gd is recovered from.</summary>
/// <param name="Sensors">Which of the design's sensors this problem has.</param>
internal sealed record SensedPlant(DesignProblem Problem, int[] Sensors, Matrix<double> G)
{
    // The correction is right for any filter, and one that soon finds a bias wastes less of the log.
    private const int StepsToFindBias = 200;

    /// <summary>How the innovation of d enters the loop's state: through G, and as each gust's newest value.</summary>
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

    /// <summary>A design's plant and the sensors that its filter uses, without its integral action.</summary>
    /// <param name="noise">The variance of each of those sensors.</param>
    public static SensedPlant Of(DesignProblem design, Disturbance disturbance, double[] noise)
    {
        Measurement all = design.Sensors;
        int[] used = all.Used;
        var sensors = new Measurement(all.UsedRows.ToMatrix(), CreateMatrix.DenseOfDiagonalArray(noise));
        foreach ((int index, int sensor) in used.Index())
        {
            sensors = all.Averaging.Contains(sensor) ? sensors.WithMeanOverStep(index) : sensors;
            sensors = all.Biases.TryGetValue(sensor, out (double Largest, double Time) bias)
                ? sensors.WithBias(index, bias.Largest, StepsToFindBias * design.Plant.SampleTime)
                : sensors;
        }

        return new SensedPlant(
            new DesignProblem(design.Plant, design.Q, design.R, disturbance, design.Qc, sensors, design.InputDelay),
            used,
            disturbance.G);
    }

    public double[] MemoryOf(int channel) => Problem.Disturbance.HasMemory ? Problem.Disturbance.Memory[channel] : [];

    public double[][] Readings(RecordedRun run) => Array.ConvertAll(Sensors, sensor => run.Measurements[sensor]);
}
