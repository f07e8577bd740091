using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// Finds the memory of a disturbance that no sensor reads, as the autoregression whose Kalman filter best predicts the
/// readings. The settings are the logarithm of each innovation's size, then one for each reflection coefficient.
/// </summary>
/// <param name="Sizes">Where the search for each innovation's standard deviation starts.</param>
/// <param name="Owners">The channel of each reflection coefficient.</param>
internal sealed record MemorySearch(double[] Sizes, double[] NoiseVariances, int[] Owners) : INoiseModel
{
    private const int MaxRows = 50_000;
    private const int MaxIterations = 25;

    public double[] Start => new double[Sizes.Length + Owners.Length];

    /// <summary>The problem with the memory and the size of disturbance that the log shows. Null if it has no predictor.</summary>
    /// <param name="problem">Its disturbance says only where the channels enter.</param>
    public static DesignProblem? Fit(DesignProblem problem, Experiment log, CancellationToken cancellation)
    {
        LinearModel model = LinearModel.Of(problem, problem.Sensors.Used);
        Experiment data = log.Part(0, MaxRows).WithoutStretchesShorterThan(model.ShortestStretch);
        if (data.Count < FilterCorrection.MinSteps)
        {
            return null;
        }

        double[] noise = [.. problem.Sensors.Noise.Diagonal()];
        Dense unit = model.Normalised(model.G, Array.ConvertAll(noise, Math.Sqrt), horizon: 1);
        Vector<double> sizes = unit.ToMatrix().ColumnNorms(2) / model.G.ToMatrix().ColumnNorms(2);
        (MemorySearch shape, Trial? best) = Enumerable.Range(-2, 6)
            .Select(decade => new MemorySearch([.. Math.Pow(10, decade) * sizes], noise, []))
            .Select(start => (start, Trial: SearchOf(start).Try([], start.Start)))
            .MinBy(tried => tried.Trial?.Cost ?? double.PositiveInfinity);
        if (best is null)
        {
            return null;
        }

        best = Improved(shape, [best.Settings]) ?? best;
        for (int order = 0; order < MemoryFit.MaxOrder; order++)
        {
            foreach (int channel in Enumerable.Range(0, sizes.Count).Where(each => shape.Owners.Count(each.Equals) == order))
            {
                MemorySearch longer = shape with { Owners = [.. shape.Owners, channel] };

                // Sensor noise can hide all but a sliver of what a memory gains, so the first order need only be real.
                double price = order == 0 ? Math.Log(data.Count) : data.Count / 2.0 * Autoregression.PricePerOrder(data.Count);
                double[][] starts = order == 0 ? FirstOrderStarts(best.Settings, channel) : [[.. best.Settings, 0]];
                if (Improved(longer, starts) is { } better && better.Cost < best.Cost - price)
                {
                    (shape, best) = (longer, better);
                }
            }
        }

        return shape.Applied(problem, best.Settings);

        PredictionErrorSearch SearchOf(MemorySearch candidate) => new(_ => model, [], candidate, data, cancellation);

        Trial? Improved(MemorySearch candidate, double[][] starts)
        {
            PredictionErrorSearch search = SearchOf(candidate);
            return starts.Select(start => search.Try([], start)).OfType<Trial>().MinBy(trial => trial.Cost) is { } first
                ? search.Minimise(first, movesValues: false, MaxIterations).Best
                : null;
        }
    }

    // With δₖ = a₁δₖ₋₁ + … + eₖ, the plant feels Gδₖ, and the added states are δₖ₋₁ to δₖ₋ₚ.
    public Predictor? PredictorFor(LinearModel model, double[] settings)
    {
        int n = model.States, size = n + Owners.Length;
        Dense a = model.A.Resized(size, size), entry = model.G.Resized(size, Sizes.Length);
        for (int channel = 0, newest = n; channel < Sizes.Length; channel++)
        {
            double[] coefficients = Coefficients(channel, settings);
            for (int age = 0; age < coefficients.Length; age++)
            {
                a.SetBlock(0, newest + age, coefficients[age] * model.G.Block(0, channel, n, 1));
                a[newest, newest + age] = coefficients[age];
                if (age == 0)
                {
                    entry[newest, channel] = 1;
                }
                else
                {
                    a[newest + age, newest + age - 1] = 1;
                }
            }

            newest += coefficients.Length;
        }

        entry *= Dense.Diagonal(Deviations(settings));
        return Predictor.For(
            new LinearModel(a, model.B.Resized(size, model.B.Columns), model.C.Resized(model.Sensors, size), entry),
            entry * entry.Transposed(),
            NoiseVariances);
    }

    // A weak, lasting push and a strong, fresh one look alike to a slow filter, and no slope leads from one to the other.
    private static double[][] FirstOrderStarts(double[] settings, int channel) =>
    [
        .. from length in (double[])[0, 1, 2, 3]
           from shrinking in (double[])[0.5, 1, 1.5]
           select (double[])[.. settings.Select((value, i) => i == channel ? value - (shrinking * length) : value), length],
    ];

    private double[] Deviations(double[] settings) => [.. Sizes.Select((size, j) => size * Math.Exp(settings[j]))];

    private double[] Coefficients(int channel, double[] settings) => Owners.Index()
        .Where(owner => owner.Item == channel)
        .Select(owner => Autoregression.MaxReflection * Math.Tanh(settings[Sizes.Length + owner.Index]))
        .Aggregate(Array.Empty<double>(), Autoregression.Lengthened);

    // Only the innovations' covariance matters to a filter, so each channel in turn takes one value up and one down.
    private DesignProblem Applied(DesignProblem problem, double[] settings)
    {
        int count = Sizes.Length;
        double[][] innovations = [.. Deviations(settings).Select((deviation, channel) => Enumerable.Range(0, 2 * count)
            .Select(row => row / 2 == channel ? (1 - (row % 2 * 2)) * Math.Sqrt(count) * deviation : 0).ToArray())];
        Disturbance found = Disturbance.FromAutoregression(
            problem.Disturbance.G,
            new double[count],
            [.. Enumerable.Range(0, count).Select(channel => Coefficients(channel, settings))],
            innovations);
        return new DesignProblem(
            problem.Plant, problem.Q, problem.R, found, problem.Qc, problem.Measurement, problem.InputDelay);
    }
}
