using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Identification;

/// <summary>The problem whose filter's innovations a disturbance w = Gd is recovered from.</summary>
internal sealed record SensedPlant(DesignProblem Problem, Matrix<double> G)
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

    /// <summary>A design's plant and sensors under another disturbance, and without its integral action.</summary>
    /// <param name="noise">The variance of each sensor.</param>
    /// <param name="used">The sensors that the filter listens to.</param>
    public static SensedPlant Of(DesignProblem design, Disturbance disturbance, double[] noise, int[] used)
    {
        Measurement given = design.Sensors, sensors = new(given.C, CreateMatrix.DenseOfDiagonalArray(noise));
        for (int i = 0; i < noise.Length; i++)
        {
            sensors = given.Averaging.Contains(i) ? sensors.WithMeanOverStep(i) : sensors;
            sensors = !used.Contains(i) ? sensors.Ignoring(i)
                : given.Biases.TryGetValue(i, out (double Largest, double Time) bias)
                    ? sensors.WithBias(i, bias.Largest, StepsToFindBias * design.Plant.SampleTime)
                : sensors;
        }

        return new SensedPlant(
            new DesignProblem(design.Plant, design.Q, design.R, disturbance, design.Qc, sensors, design.InputDelay),
            disturbance.G);
    }

    public double[] MemoryOf(int channel) => Problem.Disturbance.HasMemory ? Problem.Disturbance.Memory[channel] : [];
}
