using RiskLqr.Device.Doubles;

namespace nanoFramework.Runtime.Native;

/// <summary>The benchmarks leave this double out, and call the runtime's own collector.</summary>
internal static class GC
{
    /// <summary>A guess at the pause on a chip, for a heap with little garbage.</summary>
    private const int PauseMicros = 3000;

    public static void Run(bool compactHeap) =>
        SimulatedChip.Current.Pass(compactHeap ? 100 * PauseMicros : PauseMicros);
}
