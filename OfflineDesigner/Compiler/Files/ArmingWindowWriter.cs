using RiskLqr.Shared;

namespace RiskLqr.Compiler;

internal static class ArmingWindowWriter
{
    public static void Write(SectionWriter file, ArmingWindow window) =>
        file.Add([.. window.Distances, window.SwitchWaitTicks]);
}
