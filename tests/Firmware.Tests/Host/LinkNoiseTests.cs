namespace RiskLqr.Firmware.Tests;

/// <summary>The board looks at its clock between polls, so what one poll does with noise must be little.</summary>
public class LinkNoiseTests
{
    [Fact]
    public void Noise_is_searched_a_few_bytes_in_each_poll_and_the_stop_behind_it_is_heard()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        byte[] noise = new byte[4000];
        new Random(1).NextBytes(noise);
        bench.Machine.Arrive([.. noise, .. Workbench.Encode(Message.Disarm, 1)]);

        Assert.InRange(PollUntilIdle(bench), noise.Length / 32, noise.Length);
        Assert.True(bench.Pins.AreSafe);
    }

    [Fact]
    public void A_poll_checks_the_crc_of_one_false_frame_at_most()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        byte[] header = Workbench.Encode(Message.UploadWords, 1, new int[Frame.MaxPayloadWords])[..8];
        bench.Machine.Arrive([.. Enumerable.Repeat(header, 50).SelectMany(bytes => bytes), .. new byte[400]]);

        Assert.InRange(PollUntilIdle(bench), 50, 100);
        Assert.Equal(50, bench.Status(StatusField.DamagedFrames));
    }

    private static int PollUntilIdle(Workbench bench)
    {
        int polls = 1;
        while (bench.Board.Poll() || bench.Machine.Unread != 0)
        {
            polls++;
        }

        return polls;
    }
}
