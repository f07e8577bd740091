using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Design;

/// <summary>
/// The distribution of w = Gd, drawn afresh at every step unless it is given a memory. G has a row for each state and
/// a column for each entry of d: pass the plant's B for a disturbance that pushes like the inputs. The factories throw
/// <see cref="InvalidProblemException"/>.
/// </summary>
public sealed class Disturbance
{
    // Beyond this many samples a gust cannot be told from a constant.
    private const double MaxMemorySamples = 1e7;

    // A gust of which less than this is left after a step is not worth a state.
    private const double LeastKept = 1e-9;

    // In units of √(E δ⁴ / E δ²), which is the height of a rare spike, and 1.7 standard deviations of a Gaussian.
    private const double LikelyDeviations = 8;

    private Disturbance(Dense entry, IDisturbanceSource source)
    {
        (Entry, Source) = (entry, source);
        Memory = [.. Enumerable.Repeat<double[]>([], entry.Columns)];
        Mean = entry * source.Mean;
        Covariance = source.Covariance.MappedBy(entry);
    }

    /// <summary>The matrix through which d enters the state.</summary>
    public Matrix<double> G => Entry.ToMatrix();

    internal Dense Entry { get; }

    /// <summary>The mean of d plus its innovation. Without a memory that is d itself.</summary>
    internal IDisturbanceSource Source { get; }

    /// <summary>For each channel, a₁ to aₚ of δₖ = a₁δₖ₋₁ + … + aₚδₖ₋ₚ + eₖ, where δ = d − d̄.</summary>
    internal IReadOnlyList<double[]> Memory { get; private init; }

    internal bool HasMemory => Memory.Any(coefficients => coefficients.Length > 0);

    /// <summary>The columns of d in their recorded order, a step apart. Null unless that order is meant.</summary>
    internal IReadOnlyList<double[]>? Record { get; private init; }

    internal Dense Mean { get; }

    /// <summary>The covariance of G times the innovation.</summary>
    internal Dense Covariance { get; }

    /// <summary>Independent channels, one for each column of G.</summary>
    public static Disturbance FromChannels(MatrixArgument g, params IReadOnlyList<Channel> channels)
    {
        ArgumentNullException.ThrowIfNull(channels);
        return new Disturbance(
            EntryFor(g, channels.Count, ProblemPart.Channels), new IndependentChannels([.. channels]));
    }

    /// <summary>
    /// A joint discrete distribution: d is one of the rows of <paramref name="atoms"/>, by its probability.
    /// </summary>
    public static Disturbance FromAtoms(MatrixArgument g, MatrixArgument atoms, IReadOnlyList<double> probabilities)
    {
        ArgumentNullException.ThrowIfNull(atoms);
        ArgumentNullException.ThrowIfNull(probabilities);
        Dense table = atoms.FlatAsColumn(ProblemPart.Atoms).Transposed();
        Dense entry = EntryFor(g, table.Rows, ProblemPart.Atoms);
        double[][] columns = [.. Enumerable.Range(0, table.Rows).Select(i => table.Row(i).ToArray())];
        return new Disturbance(
            entry, new WeightedRows(columns, Require.Probabilities(probabilities, table.Columns, "probabilities")));
    }

    /// <summary>Measured disturbances: d is one of N rows, each with probability 1/N.</summary>
    /// <param name="g">The matrix through which d enters.</param>
    /// <param name="columns">
    /// An array of N values for each column of G. They may be large, so they are not copied: leave them unchanged.
    /// </param>
    public static Disturbance FromSampleColumns(MatrixArgument g, params IReadOnlyList<double[]> columns)
    {
        const ProblemPart Part = ProblemPart.Samples;
        ArgumentNullException.ThrowIfNull(columns);
        Dense entry = EntryFor(g, columns.Count, Part);
        for (int i = 0; i < columns.Count; i++)
        {
            double[] column = columns[i];
            if (column.Length == 0 || column.Length != columns[0].Length)
            {
                throw new InvalidProblemException(
                    Part, $"Column {i + 1} has {column.Length} samples; all need the same number, at least one.");
            }

            int bad = Array.FindIndex(column, static value => !double.IsFinite(value));
            if (bad >= 0)
            {
                throw new InvalidProblemException(
                    Part, $"Sample {bad + 1} of column {i + 1} is {column[bad]}; leave that row out.");
            }
        }

        return new Disturbance(entry, new WeightedRows([.. columns], probabilities: null));
    }

    /// <summary>
    /// A disturbance whose channels follow δₖ = a₁δₖ₋₁ + … + aₚδₖ₋ₚ + eₖ, where δ is d less its mean.
    /// </summary>
    /// <param name="g">The matrix through which d enters.</param>
    /// <param name="means">The mean of each channel.</param>
    /// <param name="coefficients">For each channel, a₁ to aₚ of a stable model. There may be none.</param>
    /// <param name="residuals">Samples of e, as for <see cref="FromSampleColumns"/>. Their mean is taken out.</param>
    public static Disturbance FromAutoregression(
        MatrixArgument g,
        IReadOnlyList<double> means,
        IReadOnlyList<double[]> coefficients,
        IReadOnlyList<double[]> residuals)
    {
        const ProblemPart Part = ProblemPart.Memory;
        ArgumentNullException.ThrowIfNull(means);
        ArgumentNullException.ThrowIfNull(coefficients);
        Disturbance fresh = FromSampleColumns(g, residuals);
        if (means.Count != residuals.Count || coefficients.Count != residuals.Count)
        {
            throw new InvalidProblemException(
                Part, $"Each of {residuals.Count} channels needs a mean and coefficients.");
        }

        for (int i = 0; i < coefficients.Count; i++)
        {
            Require.Finite(Part, "A mean", means[i]);
            if (coefficients[i].Length > Plant.MaxStates || !double.IsFinite(VarianceGain(coefficients[i])))
            {
                throw new InvalidProblemException(Part, $"The model of channel {i + 1} is not stable, or too long.");
            }
        }

        var source = new Innovations(fresh.Source, Dense.Column([.. means]), [.. means.Select(_ => 1.0)]);
        return new Disturbance(fresh.Entry, source) { Memory = [.. coefficients.Select(each => each.ToArray())] };
    }

    /// <summary>
    /// The same disturbance with a memory: δₖ = aδₖ₋₁ + eₖ, where δ is d less its mean, a = exp(−sampleTime / time),
    /// and e is a fresh draw of δ times √(1 − a²). The mean and the variance of each channel stay as they are.
    /// </summary>
    /// <param name="sampleTime">The plant's seconds per step.</param>
    /// <param name="times">
    /// The seconds in which the correlation falls to 1/e: one for all channels, or one for each. Zero is no memory.
    /// </param>
    public Disturbance WithMemory(double sampleTime, params IReadOnlyList<double> times)
    {
        const ProblemPart Part = ProblemPart.Memory;
        ArgumentNullException.ThrowIfNull(times);
        double longest = MaxMemorySamples * Require.Positive(ProblemPart.SampleTime, "The sample time", sampleTime);
        if (HasMemory || (times.Count != 1 && times.Count != Entry.Columns))
        {
            throw new InvalidProblemException(
                Part, $"Give the memory once, as one time or as {Entry.Columns}, one for each channel.");
        }

        foreach (double time in times.Where(time => Require.NotNegative(Part, "The memory", time) > longest))
        {
            throw new InvalidProblemException(
                Part, $"The memory is {time} s; the limit is {longest:G6} s. For a steady load, use integral action.");
        }

        double[] kept = [.. Enumerable.Range(0, Entry.Columns)
            .Select(i => Math.Exp(-sampleTime / Math.Abs(times[i % times.Count])))
            .Select(a => a < LeastKept ? 0 : a)];
        var source = new Innovations(Source, Source.Mean, Array.ConvertAll(kept, a => Math.Sqrt((1 - a) * (1 + a))));
        return new Disturbance(Entry, source) { Memory = [.. kept.Select(a => a > 0 ? [a] : Array.Empty<double>())] };
    }

    /// <summary>The exact moments under a symmetric, positive semidefinite weight.</summary>
    public DisturbanceMoments Moments(MatrixArgument qc)
    {
        ArgumentNullException.ThrowIfNull(qc);
        return MomentsFor(Require.StateWeight(ProblemPart.Qc, qc.FlatAsDiagonal(ProblemPart.Qc), Entry.Rows));
    }

    internal static Disturbance None(int states) =>
        new(new Dense(states, 1), new IndependentChannels([Channel.Gaussian(0, 0)]));

    internal DisturbanceMoments MomentsFor(Dense weight)
    {
        (Dense third, double fourth) = Source.HigherMoments(weight.MappedBy(Entry.Transposed()));
        return double.IsFinite(fourth) && Mean.IsFinite && Covariance.IsFinite
            ? new DisturbanceMoments(this, weight, third, fourth)
            : throw new InvalidProblemException(
                ProblemPart.G, $"The disturbance's moments overflow. Use larger units.");
    }

    /// <summary>Samplers with the same seed and stream draw the same values; other streams are independent.</summary>
    internal DisturbanceSampler CreateSampler(ulong seed, ulong stream) =>
        new(this, new RandomStream(seed, stream));

    /// <summary>Plays the <see cref="Record"/>, which there must be.</summary>
    internal DisturbanceSampler CreatePlayer() => new(this, random: null);

    internal Disturbance WithRecord(IReadOnlyList<double[]> columns) =>
        new(Entry, Source) { Memory = Memory, Record = columns };

    /// <summary>A generous bound on how far a channel strays from its mean.</summary>
    internal double LargestLikelyDeviation(int channel)
    {
        var alone = new Dense(Entry.Columns, Entry.Columns);
        alone[channel, channel] = 1;
        double variance = Source.Covariance[channel, channel];
        double spike = variance + (Source.HigherMoments(alone).Fourth / variance);
        return LikelyDeviations * Math.Sqrt(spike * VarianceGain(Memory[channel]));
    }

    // Var δ / Var e. Infinite if the model is not stable.
    private static double VarianceGain(double[] coefficients)
    {
        int order = coefficients.Length;
        if (order == 0)
        {
            return 1;
        }

        var companion = new Dense(order, order);
        companion.SetBlock(0, 0, Dense.Column(coefficients).Transposed());
        companion.SetBlock(1, 0, Dense.Identity(order - 1));
        Dense drive = Dense.Identity(1).Resized(order, order);
        return Lyapunov.Solve(companion.Widened(), drive)?.Rounded[0, 0] ?? double.PositiveInfinity;
    }

    private static Dense EntryFor(MatrixArgument g, int width, ProblemPart part)
    {
        ArgumentNullException.ThrowIfNull(g);
        Dense entry = g.FlatAsColumn(ProblemPart.G);
        Require.AtMost(ProblemPart.G, entry.Rows, Plant.MaxStates, "rows");
        Require.AtMost(ProblemPart.G, entry.Columns, Plant.MaxStates, "columns");
        string things = part == ProblemPart.Channels ? "channel(s)" : "column(s)";
        return entry.Columns == width
            ? entry
            : throw new InvalidProblemException(
                part,
                $"{Require.NameOf(part)} has {width} {things}; it needs {entry.Columns}, one for each column of G.");
    }
}
