using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Reads the tables that pose the problem: plant, cost, estimator, disturbance and integral.</summary>
internal static class ProblemReader
{
    /// <param name="needsCost">If not, a file without [cost] has weights of 1.</param>
    public static DesignProblem Read(TomlTable root, MatrixReader matrices, DataFiles files, bool needsCost)
    {
        TomlTable plantTable = root.Required("plant", "[plant] with sample_time, A and B").Table(
            "sample_time", "continuous", "A", "B", "states", "inputs", "state_units", "input_units", "input_delay");
        TomlTable? cost = (needsCost ? root.Required("cost", "[cost] with Q and R") : root["cost"])
            ?.Table("Q", "R", "tolerable_state", "tolerable_input");
        Plant plant = ReadPlant(plantTable, matrices);
        int delay = plantTable["input_delay"]?.Integer(0, Plant.MaxStates) ?? 0;
        Measurement? sensors = MeasurementReader.Read(root, plant, matrices);
        int roomForGusts = root["limits"] is null ? Plant.MaxStates : GainsFormat.MaxStates;
        roomForGusts -= plant.States + (delay * plant.Inputs)
            + MaxAddedStates(sensors ?? Measurement.OfWholeState(plant.States), root["integral"] is not null);
        var problem = new DesignProblem(
            plant,
            ReadWeight(cost, "Q", plant.States, "state", matrices),
            ReadWeight(cost, "R", plant.Inputs, "input", matrices),
            root["disturbance"] is { } wind ? DisturbanceReader.Read(wind, plant, matrices, files, roomForGusts) : null,
            root["risk"]?.Child("Qc") is { } qc ? matrices.Symmetric(qc, plant.States, "state") : null,
            sensors,
            delay);
        return IntegralReader.Apply(problem, root["integral"]);
    }

    // Integral action adds a load for each independent sensor that has no bias.
    private static int MaxAddedStates(Measurement sensors, bool hasIntegral) =>
        sensors.Averaging.Count + sensors.Biases.Count + (hasIntegral
            ? Math.Min(sensors.OutputMatrix.Columns, sensors.Used.Except(sensors.Biases.Keys).Count())
            : 0);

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

    private static Matrix<double> ReadWeight(TomlTable? cost, string key, int size, string each, MatrixReader matrices)
    {
        if (cost is null)
        {
            return Matrix<double>.Build.DenseIdentity(size);
        }

        string byTolerance = "tolerable_" + each;
        if (cost.AtMostOneOf(key, byTolerance) != byTolerance)
        {
            return matrices.Symmetric(cost.Required(key, $"the weight of each {each}, or {byTolerance}"), size, each);
        }

        TomlValue given = cost[byTolerance]!.Evaluated();
        IEnumerable<TomlValue> tolerances = given.IsList ? given.Items(size, each) : Enumerable.Repeat(given, size);
        string allowed = key == "Q" ? "a size above 0, or inf for a state that is free" : "a finite size above 0";

        // Bryson's rule: weight = 1 / tolerable²
        return Matrix<double>.Build.DenseOfDiagonalArray([.. tolerances.Select(tolerable =>
            key == "Q" && tolerable.Evaluated().Content is double.PositiveInfinity
                ? 0
                : Math.Pow(1 / tolerable.Number(allowed, number => number > 0), 2))]);
    }
}
