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
    public static void Require(int bytes) => _ = new byte[bytes];
}
