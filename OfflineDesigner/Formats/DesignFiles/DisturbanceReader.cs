using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads [disturbance]: the distribution of d, and the G of w = G d.</summary>
internal static class DisturbanceReader
{
    private static readonly string[] Distributions = ["gaussian", "mixture", "discrete", "uniform", "gamma"];

    /// <param name="room">The states that the board has left for gusts.</param>
    public static Disturbance Read(TomlValue value, Plant plant, MatrixReader matrices, DataFiles files, int room)
    {
        string[] sampleKeys = ["columns", "scale", "sample_time", .. LogOptions.Keys];
        TomlTable table =
            value.Table(["enters", "channels", "atoms", "probabilities", "samples", "memory", .. sampleKeys]);
        string source = table.OneOf("channels", "atoms", "samples");
        if (source != "samples")
        {
            table.Forbid("this key goes with samples, and there are none.", sampleKeys);
        }

        if (source != "atoms")
        {
            table.Forbid("this key goes with atoms, and there are none.", "probabilities");
        }

        (Matrix<double> g, string each) = ReadEntry(table["enters"], plant, matrices);
        TomlValue given = table[source]!;
        if (source == "samples")
        {
            LogTable samples = ReadSamples(table, g.ColumnCount, each, files);
            return MemoryReader.FromSamples(g, samples, table, plant, room, files.Warnings);
        }

        Disturbance fresh = source == "channels"
            ? Disturbance.FromChannels(g, [.. given.Items(g.ColumnCount, each).Select(ReadChannel)])
            : Disturbance.FromAtoms(
                g,
                matrices.WithColumns(given, g.ColumnCount, each, TomlReader.MaxListLength),
                table.Required("probabilities", "a probability for each atom").Numbers());
        return MemoryReader.Apply(fresh, table, plant);
    }

    /// <returns>G in discrete time, and what each of its columns stands for.</returns>
    private static (Matrix<double> G, string Each) ReadEntry(TomlValue? enters, Plant plant, MatrixReader matrices)
    {
        bool isWord = enters is null || (enters.IsText && matrices.IsBareWord(enters));
        if (!isWord)
        {
            return (plant.Discretize(matrices.WithRows(enters!, plant.States, "state")), "column of 'enters'");
        }

        return enters?.OneOf("input", "state") == 0
            ? (plant.B, "input (as enters = \"input\")")
            : (plant.Discretize(Matrix<double>.Build.DenseIdentity(plant.States)), "state (as enters = \"state\")");
    }

    private static Channel ReadChannel(TomlValue value)
    {
        TomlTable choice = value.Table(Distributions);
        string kind = choice.OneOf(Distributions);
        TomlValue given = choice[kind]!;
        return ErrorLocator.On(given, () => kind switch
        {
            "gaussian" => ReadGaussian(given.Table("mean", "variance")),
            "mixture" => Channel.Mixture([.. given.Items().Select(ReadComponent)]),
            "discrete" => ReadDiscrete(given.Table("values", "probabilities")),
            "uniform" => ReadUniform(given.Table("min", "max")),
            _ => ReadGamma(given.Table("shape", "scale", "shift")),
        });
    }

    private static Channel ReadGaussian(TomlTable table) => Channel.Gaussian(Mean(table), Variance(table));

    private static (double Weight, double Mean, double Variance) ReadComponent(TomlValue value)
    {
        TomlTable table = value.Table("weight", "mean", "variance");
        return (table.Required("weight", "this component's probability").NotNegative(), Mean(table), Variance(table));
    }

    private static double Mean(TomlTable table) => table["mean"]?.Number() ?? 0;

    private static double Variance(TomlTable table) =>
        table.Required("variance", "the square of the standard deviation").NotNegative();

    private static Channel ReadDiscrete(TomlTable table) => Channel.Discrete(
        table.Required("values", "the values that the channel takes").Numbers(),
        table.Required("probabilities", "a probability for each value").Numbers());

    private static Channel ReadUniform(TomlTable table) => Channel.Uniform(
        table.Required("min", "the least value").Number(), table.Required("max", "the greatest value").Number());

    private static Channel ReadGamma(TomlTable table) => Channel.Gamma(
        table.Required("shape", "the gamma distribution's shape k").Positive(),
        table.Required("scale", "the gamma distribution's scale θ").Positive(),
        table["shift"]?.Number() ?? 0);

    private static LogTable ReadSamples(TomlTable table, int count, string each, DataFiles files)
    {
        string[] names = [.. table["columns"]?.Items(count, each).Select(ReadColumnName) ?? []];
        double[] scales = table["scale"]?.Evaluated() is { IsList: true } list
            ? list.Numbers(count, "column")
            : [.. Enumerable.Repeat(table["scale"]?.Number() ?? 1, count)];
        LogTable samples = files.ReadSamples(table["samples"]!, names, table);
        if (samples.Columns.Length != count)
        {
            throw table["samples"]!.Mistake(
                $"found {Format.Count(samples.Columns.Length, "column")}; expected {count}, one for each {each}. "
                + "Choose them with columns = [...].");
        }

        for (int column = 0; column < count; column++)
        {
            foreach (ref double sample in samples.Columns[column].AsSpan())
            {
                sample *= scales[column];
            }
        }

        return samples;
    }

    private static string ReadColumnName(TomlValue value) =>
        value.IsNumber ? Format.Exact(value.Integer(1, 100_000)) : value.Text();
}
