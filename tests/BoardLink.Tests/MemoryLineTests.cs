using RiskLqr.Firmware;

namespace RiskLqr.BoardLink.Tests;

public sealed class MemoryLineTests
{
    [Fact]
    public void A_line_that_fills_up_never_takes_part_of_a_frame()
    {
        using var line = new MemoryLine();
        ILinkPort board = line;
        byte[] frame = new byte[100];

        int[] taken = [.. Enumerable.Range(0, 1000).Select(_ => board.Write(frame, 0, frame.Length))];

        Assert.Equal([frame.Length, 0], taken.Distinct());
    }
}
