using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Formats;

/// <summary>Reads the tables that pose the problem: plant, cost, estimator and disturbance.</summary>
internal static class ProblemReader
{
    public static DesignProblem Read(TomlTable root, MatrixReader matrices, DataFiles files)
    {
        TomlTable plantTable = root.Required("plant", "[plant] with sample_time, A and B").Table(
            "sample_time", "continuous", "A", "B", "states", "inputs", "state_units", "input_units", "input_delay");
        TomlTable cost = root.Required("cost", "[cost] with Q and R").Table("Q", "R");
        Plant plant = ReadPlant(plantTable, matrices);
        return new DesignProblem(
            plant,
            matrices.Symmetric(cost.Required("Q", "the weight of each state"), plant.States, "state"),
            matrices.Symmetric(cost.Required("R", "the weight of each input"), plant.Inputs, "input"),
            root["disturbance"] is { } law ? DisturbanceReader.Read(law, plant, matrices, files) : null,
            root["risk"]?.Child("Qc") is { } qc ? matrices.Symmetric(qc, plant.States, "state") : null,
            root["estimator"] is { } estimator ? ReadMeasurement(estimator, plant, matrices) : null,
            plantTable["input_delay"]?.Integer(0, Plant.MaxStates) ?? 0);
    }

    private static Plant ReadPlant(TomlTable table, MatrixReader matrices)
    {
        double sampleTime = table.Required("sample_time", "the seconds from one step to the next").Positive();
        Matrix<double> a = matrices.Square(table.Required("A", "the state matrix"));
        Matrix<double> b = matrices.WithRows(table.Required("B", "the input matrix"), a.RowCount, "state");
        string[]? states = Names.List(table["states"], a.RowCount, "state");
        string[]? inputs = Names.List(table["inputs"], b.ColumnCount, "input");
        return table["continuous"]?.Flag() == true
            ? Plant.FromContinuous(a, b, sampleTime, states, inputs)
            : new Plant(a, b, sampleTime, states, inputs);
    }

    private static Measurement ReadMeasurement(TomlValue value, Plant plant, MatrixReader matrices)
    {
        TomlTable table = value.Table("C", "noise");
        Matrix<double> c = table["C"] is { } given
            ? matrices.WithColumns(given, plant.States, "state")
            : Matrix<double>.Build.DenseIdentity(plant.States);
        TomlValue noise = table.Required("noise", "the variance of each sensor's noise");
        return new Measurement(c, matrices.Symmetric(noise, c.RowCount, "row of C"));
    }
}
