using RiskLqr.Firmware;

namespace RiskLqr.BoardLink;

/// <summary>
/// A virtual board's end of its line. Unlike the firmware on a chip, its loop sleeps when it has no work.
/// </summary>
internal interface IBoardPort : ILinkPort
{
    /// <summary>
    /// Returns when bytes have come, when the time is over, or if asked, when there is room to write.
    /// </summary>
    void Wait(int milliseconds, bool forRoom);
}
