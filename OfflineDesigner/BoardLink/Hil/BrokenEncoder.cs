namespace RiskLqr.BoardLink;

internal enum EncoderWire
{
    A,
    B,
}

/// <summary>
/// What the ESP32's counter makes of an encoder once a wire has broken and floats high. Of a cycle's three counts, two
/// come from the edges of B and one from A's falling edge, each signed by the level of the other wire.
/// </summary>
/// <param name="count">What the counter read when the wire broke.</param>
internal sealed class BrokenEncoder(EncoderWire wire, int count)
{
    private const int CountsPerCycle = 3;

    private int _healthy = count;
    private long _position;

    public int Count { get; private set; } = count;

    /// <param name="healthy">What the counter would read with both wires whole. It may wrap.</param>
    /// <returns>How far the shaft has really turned since the last call.</returns>
    public int Follow(int healthy)
    {
        int moved = unchecked(healthy - _healthy);
        long before = _position;
        (_healthy, _position) = (healthy, _position + moved);
        long counted = wire == EncoderWire.A
            ? LevelOfB(_position) - LevelOfB(before)
            : Math.Abs(Cycle(_position) - Cycle(before));
        Count = unchecked(Count + (int)counted);
        return moved;
    }

    private static long Cycle(long position) => (long)Math.Floor((double)position / CountsPerCycle);

    private static int LevelOfB(long position) => position % CountsPerCycle == 0 ? 0 : 1;
}
