using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

/// <summary>A design flown in plain doubles through a disturbance that the test knows, with its true risk.</summary>
internal sealed class MadeUpRun
{
    private readonly Plant _plant;

    /// <param name="draw">Draws d, which enters as the design file says.</param>
    /// <param name="start">Where every state starts. The filter starts at zero.</param>
    public MadeUpRun(string designPath, int steps, Func<Random, double[]> draw, double start = 1)
    {
        DesignFile file = DesignFile.Load(designPath);
        DesignProblem problem = file.Problem;
        AffineLaw law = file.SolveSteadyState().Law;
        (Matrix<double> a, Matrix<double> b, Matrix<double> k) = (problem.Loop.A, problem.Loop.B, law.K);
        (Matrix<double>? l, Matrix<double>? c) = (problem.Loop.Filter?.L, problem.Loop.Filter?.C);
        Matrix<double>? noise = problem.Measurement?.Noise.Cholesky().Factor;
        Matrix<double> g = problem.Disturbance.G.Resize(a.RowCount, problem.Disturbance.G.ColumnCount);
        (Vector<double> offset, Vector<double> assumed) = (law.L + law.H, problem.Loop.DisturbanceMean);
        int n = file.Plant.States;
        _plant = file.Plant;

        var random = new Random(1);
        Draws = [.. Enumerable.Range(0, steps).Select(_ => draw(random))];
        Vector<double> mean = g * CreateMatrix.DenseOfRowArrays(Draws).ColumnSums() / steps;
        Matrix<double> qc = problem.Qc.Resize(a.RowCount, a.RowCount);
        Vector<double> state = CreateVector.Dense(a.RowCount, index => index < n ? start : 0);
        Vector<double> predicted = 0 * state;
        var surprises = new double[steps];
        for (int step = 0; step < steps; step++)
        {
            Vector<double>? error = noise?.Multiply(CreateVector.Random<double>(c.RowCount, new Normal(random)));
            Vector<double> estimate = l is null ? state : predicted + (l * ((c * (state - predicted)) + error));
            Vector<double> input = (k * estimate) + offset;
            Rows.Add(new RunLogRow(step * _plant.SampleTime, step, [.. estimate.Take(n)], [.. input])
            {
                Measurements = c is null ? [] : [.. (c * state) + error],
            });
            TrueStates.Add([.. state.Take(n)]);
            predicted = (a * estimate) + (b * input) + assumed;
            Vector<double> foreseen = (a * state) + (b * input) + mean;
            state = foreseen - mean + (g * CreateVector.Dense(Draws[step]));
            surprises[step] = (state * qc * state) - (foreseen * qc * foreseen);
        }

        Risk = MathNet.Numerics.Statistics.Statistics.PopulationVariance(surprises);
    }

    public double[][] Draws { get; }

    public List<RunLogRow> Rows { get; } = [];

    public List<double[]> TrueStates { get; } = [];

    public double Risk { get; }

    /// <summary>A central moment of the draws: the mean of the product of these channels' deviations.</summary>
    public double Moment(params int[] channels)
    {
        double[] means = Array.ConvertAll(channels, channel => Draws.Average(draw => draw[channel]));
        return Draws.Average(draw =>
            channels.Select((channel, at) => draw[channel] - means[at]).Aggregate((a, b) => a * b));
    }

    public string Save(string path, IEnumerable<RunLogRow>? rows = null, bool withMeasurements = false)
    {
        string[] sensors = withMeasurements ? [.. Rows[0].Measurements.Select((_, index) => $"y{index}")] : [];
        var format = new RunLog(sensors, _plant.StateNames, _plant.InputNames);
        using StreamWriter writer = File.CreateText(path);
        format.WriteHeader(writer);
        foreach (RunLogRow row in rows ?? Rows)
        {
            format.WriteRow(writer, withMeasurements ? row : row with { Measurements = [] });
        }

        return path;
    }
}
