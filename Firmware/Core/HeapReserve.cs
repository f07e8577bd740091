using System.Runtime.CompilerServices;

namespace RiskLqr.Firmware;

/// <summary>
/// The bytes of heap that must stay free. On nanoCLR every call takes its frame from the heap, and so does a write to
/// the enable pin: a board with none left can neither answer nor stop its motors.
/// </summary>
internal static class HeapReserve
{
    /// <summary>For frames and the drivers' garbage.</summary>
    public const int ToRun = 8192;

    /// <summary>Also for a small upload, or stored gains could never be replaced.</summary>
    public const int ToBoot = ToRun + 8192;

    /// <summary>Also for the real pins, which a trial goes without, so that what is stored will boot.</summary>
    public const int ToStore = ToBoot + 4096;

    /// <summary>The runtime collects and compacts before it refuses an array.</summary>
    /// <exception cref="System.OutOfMemoryException">Fewer bytes are free.</exception>
    /// <returns>The array, since desktop .NET leaves out an allocation that it can prove unused.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static byte[] Require(int bytes) => new byte[bytes];
}
