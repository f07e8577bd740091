using RiskLqr.Device.Doubles;

namespace nanoFramework.Runtime.Native;

internal static class SystemInfo
{
    public static string TargetName => SimulatedChip.Current.Target;
}

internal static class Power
{
    /// <summary>Returns. The reset comes when the thread next waits, or after a second of running.</summary>
    public static void RebootDevice() => SimulatedChip.Current.ResetAskedAt = SimulatedChip.Current.Micros;
}
