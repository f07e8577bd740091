using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using RiskLqr.Formats;
using RiskLqr.Simulation;

namespace RiskLqr.Benchmarks;

/// <summary>
/// The time of one simulated step, with drawing its noise and keeping its score. The baseline is
/// simulation_scipy.py, which runs the paper's example through scipy.signal.dlsim.
/// </summary>
[MemoryDiagnoser]
[MedianColumn]
[MinColumn]
public class SimulationBenchmarks
{
    private const int Steps = 1_000_000;

    private CompiledDesign _design;

    [Params("paper", "omni-robot")]
    public string Example { get; set; }

    [Params(1, 2)]
    public int Cores { get; set; }

    [GlobalSetup]
    public void Setup() =>
        _design = CompiledDesign.Load(Path.Combine(ThisFolder(), "../../examples", Example + ".toml"));

    /// <summary>The job that dlsim does: one controller.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public double Firmware()
    {
        var firmware = new FirmwareController(_design.File.Problem, _design.Robot, _design.Gains.File);
        return Run([new SimulatedRun(_design.File.Problem, firmware, new SimulationPlan())]);
    }

    /// <summary>The job that `simulate` does: the firmware and four more controllers, with designing those.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public double AllFive()
    {
        var comparison = new Comparison(_design.File, new SimulationSettings(Steps, 1, 0.95, new SimulationPlan()));
        return Run([.. comparison.Controllers.Select(compared => compared.Run)]);
    }

    private static string ThisFolder([CallerFilePath] string path = "") => Path.GetDirectoryName(path);

    private double Run(SimulatedRun[] runs)
    {
        new Simulator(_design.File.Problem, seed: 1) { Cores = Cores }.Run(runs, Steps);
        return runs[0].Cost;
    }
}
