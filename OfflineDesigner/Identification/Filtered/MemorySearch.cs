using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// Finds the memory of a disturbance that no sensor reads, and the sensors' noise, as those whose Kalman filter best
/// predicts the readings. The settings are the logarithms of factors on the sizes, then one for the correlation of
/// each pair of channels, then one for each reflection coefficient.
/// </summary>
/// <param name="Sizes">The standard deviations to start from: each channel's innovation, then each sensor.</param>
/// <param name="Owners">The channel of each reflection coefficient.</param>
internal sealed record MemorySearch(int Channels, double[] Sizes, int[] Owners) : INoiseModel
{
    private const int MaxRows = 50_000;
    private const int MaxIterations = 25;

    public double[] Start => new double[FirstReflection + Owners.Length];

    private int FirstReflection => Sizes.Length + (Channels * (Channels - 1) / 2);

    /// <summary>The problem with the disturbance and the noise that the log shows, if it shows any.</summary>
    /// <param name="problem">Its disturbance says only where the channels enter, and its noise is a guess.</param>
    /// <param name="log">With the readings of the sensors that are used.</param>
    public static DesignProblem? Fit(DesignProblem problem, Experiment log, CancellationToken cancellation)
    {
        LinearModel model = LinearModel.Of(problem, problem.Sensors.Used);
        Experiment data = log.Part(0, MaxRows).WithoutStretchesShorterThan(model.ShortestStretch);
        if (data.Count < FilterCorrection.MinSteps)
        {
            return null;
        }

        double[] noise = [.. problem.Sensors.Used.Select(i => Math.Sqrt(problem.Sensors.NoiseCovariance[i, i]))];
        Vector<double> sizes = model.Normalised(model.G, noise, horizon: 1).ToMatrix().ColumnNorms(2)
            / model.G.ToMatrix().ColumnNorms(2);
        (MemorySearch shape, Trial? best) = Enumerable.Range(-2, 4)
            .Select(decade => new MemorySearch(sizes.Count, [.. Math.Pow(10, decade) * sizes, .. noise], []))
            .Select(start => (start, Trial: SearchOf(start).Try([], start.Start)))
            .MinBy(tried => tried.Trial?.Cost ?? double.PositiveInfinity);
        if (best is null)
        {
            return null;
        }

        best = Improved(shape, [best.Settings]) ?? best;
        for (int order = 0; order < MemoryFit.MaxOrder; order++)
        {
            // Sensor noise can hide all but a sliver of what a memory gains, so the first order need only be real.
            int rows = data.Count;
            double price = order == 0 ? Math.Log(rows) : rows / 2.0 * Autoregression.PricePerOrder(rows);
            foreach (int channel in Enumerable.Range(0, sizes.Count).Where(i => shape.Owners.Count(i.Equals) == order))
            {
                MemorySearch longer = shape with { Owners = [.. shape.Owners, channel] };
                double[][] starts = order == 0 ? FirstOrderStarts(best.Settings, channel) : [[.. best.Settings, 0]];
                if (Improved(longer, starts) is { } better && better.Cost < best.Cost - price)
                {
                    (shape, best) = (longer, better);
                }
            }
        }

        return shape.Applied(problem, best);

        PredictionErrorSearch SearchOf(MemorySearch candidate) => new(_ => model, [], candidate, data, cancellation);

        Trial? Improved(MemorySearch candidate, double[][] starts)
        {
            PredictionErrorSearch search = SearchOf(candidate);
            Trial? first = starts.Select(start => search.Try([], start)).OfType<Trial>().MinBy(trial => trial.Cost);
            return first is null ? null : search.Minimise(first, movesValues: false, MaxIterations).Best;
        }
    }

    // With δₖ = a₁δₖ₋₁ + … + eₖ, the plant feels Gδₖ, and the added states are δₖ₋₁ to δₖ₋ₚ.
    public Predictor? PredictorFor(LinearModel model, double[] settings)
    {
        double[] deviations = Deviations(settings);
        int n = model.States, size = n + Owners.Length;
        Dense a = model.A.Resized(size, size), entry = model.G.Resized(size, Channels);
        for (int channel = 0, newest = n; channel < Channels; channel++)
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

        entry *= CovarianceRoot(deviations, settings);
        return Predictor.For(
            new LinearModel(a, model.B.Resized(size, model.B.Columns), model.C.Resized(model.Sensors, size), entry),
            entry * entry.Transposed(),
            [.. deviations[Channels..].Select(deviation => deviation * deviation)]);
    }

    // To a slow filter a weak, lasting push looks like a strong, fresh one, and no slope leads from one to the other.
    private static double[][] FirstOrderStarts(double[] settings, int channel) =>
    [
        .. from length in (double[])[0, 1, 2, 3]
           from shrinking in (double[])[0.5, 1, 1.5]
           select settings.Select((value, i) => i == channel ? value - (shrinking * length) : value)
               .Append(length).ToArray(),
    ];

    private double[] Deviations(double[] settings) => [.. Sizes.Select((size, j) => size * Math.Exp(settings[j]))];

    // Each row leans towards those above it, and keeps its length.
    private Dense CovarianceRoot(double[] deviations, double[] settings)
    {
        var root = new Dense(Channels, Channels);
        for (int i = 0, next = Sizes.Length; i < Channels; next += i++)
        {
            double[] row = [.. settings[next..(next + i)].Select(Math.Sinh), 1];
            Dense.AddScaled(root.Row(i)[..row.Length], deviations[i] / Math.Sqrt(row.Sum(x => x * x)), row);
        }

        return root;
    }

    private double[] Coefficients(int channel, double[] settings) => Owners.Index()
        .Where(owner => owner.Item == channel)
        .Select(owner => Autoregression.MaxReflection * Math.Tanh(settings[FirstReflection + owner.Index]))
        .Aggregate(Array.Empty<double>(), Autoregression.Lengthened);

    // A predictor depends only on the ratios of the sizes within each axis of a robot. Its errors give each sensor's
    // scale, and a channel takes that of the sensors which feel it.
    private double[] ScaledDeviations(Trial best)
    {
        double[] deviations = Deviations(best.Settings), scales = best.Predictor.Surprises(best.Errors);
        double[] plain = UnitPushes(deviations[Channels..]);
        double[] weighted = UnitPushes([.. deviations[Channels..].Zip(scales, (noise, scale) => noise / scale)]);
        return [.. plain.Zip(weighted, (a, b) => a / b).Concat(scales).Zip(deviations, (scale, size) => scale * size)];

        double[] UnitPushes(double[] noise) =>
            [.. best.Model.Normalised(best.Model.G, noise, horizon: 1).ToMatrix().ColumnNorms(2)];
    }

    private DesignProblem? Applied(DesignProblem problem, Trial best)
    {
        double[] deviations = ScaledDeviations(best);
        if (!Array.TrueForAll(deviations, deviation => double.IsNormal(deviation * deviation)))
        {
            return null;
        }

        // Only the innovations' covariance matters to a filter, and its root's columns with either sign have that.
        Dense root = Math.Sqrt(Channels) * CovarianceRoot(deviations, best.Settings);
        double[][] innovations = [.. root.Beside(-root).Entries.Chunk(2 * Channels)];
        Disturbance found = Disturbance.FromAutoregression(
            problem.Disturbance.G,
            new double[Channels],
            [.. Enumerable.Range(0, Channels).Select(channel => Coefficients(channel, best.Settings))],
            innovations);
        double[] noise = [.. problem.Sensors.Noise.Diagonal()];
        foreach ((int sensor, double deviation) in problem.Sensors.Used.Zip(deviations[Channels..]))
        {
            noise[sensor] = deviation * deviation;
        }

        return SensedPlant.Of(problem, found, noise, problem.Sensors.Used).Problem;
    }
}
