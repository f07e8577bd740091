using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Benchmarks;

/// <summary>The project's own matrix types beside Math.NET's, on the jobs that they are kept for.</summary>
[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class MatrixBenchmarks
{
    private const string Product = "a design's matrix product";
    private const string Step = "a simulation's step, on axes of two states";

    private Matrix<double> _full, _axes, _sparseAxes;
    private Vector<double> _x, _y;
    private Dense _dense;
    private Simulation.SparseMatrix _entries;

    [Params(4, 12, 100)]
    public int States { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _full = Matrix<double>.Build.Random(States, States, seed: 1);
        _axes = _full.MapIndexed((i, j, value) => i / 2 == j / 2 ? value : 0);
        _sparseAxes = Matrix<double>.Build.SparseOfMatrix(_axes);
        (_x, _y, _dense, _entries) = (_full.Row(0), _full.Row(1), _full.ToDense(), new(_axes));
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory(Product)]
    public object OwnProduct() => _dense * _dense;

    [Benchmark]
    [BenchmarkCategory(Product)]
    public object MathNetProduct() => _full * _full;

    [Benchmark(Baseline = true)]
    [BenchmarkCategory(Step)]
    public void OwnStep() => _entries.Multiply(_x.AsArray(), _y.AsArray());

    [Benchmark]
    [BenchmarkCategory(Step)]
    public void MathNetDenseStep() => _axes.Multiply(_x, _y);

    [Benchmark]
    [BenchmarkCategory(Step)]
    public void MathNetSparseStep() => _sparseAxes.Multiply(_x, _y);
}
