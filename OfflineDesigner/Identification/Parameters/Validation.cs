using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>One model's errors on rows that it was not fitted to, by sensor and then by row.</summary>
internal sealed record PredictionErrors(double[][] OneStep, double[][] Ahead)
{
    public static PredictionErrors Of(Predictor predictor, Experiment data, int steps) =>
        new(Columns(predictor.Errors(data)), Columns(predictor.ErrorsAhead(data, steps)));

    private static double[][] Columns(Dense rows) => [.. rows.Transposed().Entries.Chunk(rows.Rows)];
}

/// <summary>How the first and the fitted parameters predict the part of a log that was kept out of the fit.</summary>
/// <param name="Steps">How far ahead the longer predictions look.</param>
internal sealed record Validation(Experiment Data, int Steps, PredictionErrors Before, PredictionErrors After)
{
    private const double HorizonSeconds = 0.2;
    private const int MaxSteps = 200;
    private const double WorseThreshold = 1.05;

    /// <summary>Whether the errors one step ahead have grown, on the geometric average over the sensors.</summary>
    public bool IsWorse => (Series.Size(After.OneStep) / Series.Size(Before.OneStep)).Average(Math.Log)
        > Math.Log(WorseThreshold);

    /// <summary>Far enough ahead for the model to matter, but not so far that an unstable plant runs away.</summary>
    public static Validation Of(Experiment data, Trial before, Trial after, double sampleTime)
    {
        int steps = (int)Math.Clamp(
            Math.Round(Math.Min(HorizonSeconds / sampleTime, after.Model.StepsToGrow)), 2, MaxSteps);
        return new Validation(
            data,
            steps,
            PredictionErrors.Of(before.Predictor, data, steps),
            PredictionErrors.Of(after.Predictor, data, steps));
    }
}
