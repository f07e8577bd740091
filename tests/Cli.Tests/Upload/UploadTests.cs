using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Shared;

namespace RiskLqr.Cli.Tests;

public class UploadTests
{
    [SkippableFact]
    public void Status_names_the_gains_that_were_uploaded()
    {
        using var rig = new TestRig("paper");
        Assert.Equal(["no-gains"], rig.Listed("blockers"));
        string crc = Convert.ToHexString([.. File.ReadAllBytes(rig.GainsPath)[^4..].Reverse()]);

        Assert.Contains(crc, rig.Tool("upload", rig.GainsPath).Succeeded().Output);

        TestRig.Await(() => rig.Listed("blockers") is []);
        string shown = rig.Tool("status").Succeeded().Output;
        Assert.Contains($"paper, CRC {crc}", shown);
        Assert.Contains("Ready to arm  yes", shown);
        Assert.Contains("every 500 ms", shown);
        Assert.Contains(StatusView.VirtualTiming, shown);
        Assert.Equal(crc, StoredCrc(rig));
    }

    [SkippableFact]
    public void Other_pins_restart_the_board_and_the_same_pins_do_not()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        Assert.DoesNotContain("restarted", rig.Tool("upload", rig.GainsPath).Succeeded().Output);

        Assert.Contains("restarted", rig.Tool("upload", GainsOf(rig, "drone-position")).Succeeded().Output);

        Assert.Equal("drone-position", rig.Status().GetProperty("gains").GetProperty("name").GetString());
        Assert.DoesNotContain("restart-needed", rig.Listed("blockers"));
    }

    [SkippableFact]
    public void An_armed_board_refuses_uploads_tests_and_a_second_arming()
    {
        using TestRig rig = new TestRig("omni-robot", speed: 2).Uploaded();
        string before = StoredCrc(rig);
        rig.ArmAndLeave();

        rig.Tool("upload", GainsOf(rig, "paper")).Refused(1, "armed", "Disarm it first");
        rig.Tool("hil", rig.DesignPath).Refused(1, "armed");
        rig.Tool("run", "--arm").Refused(1, "still armed by an earlier run");

        Assert.Equal(before, StoredCrc(rig));
    }

    [SkippableFact]
    public void Status_asks_an_armed_board_for_no_frame_longer_than_a_status()
    {
        using TestRig rig = new TestRig("omni-robot", speed: 1).Uploaded();
        rig.ArmAndLeave();
        int longest = 0;
        rig.Tamper(frame =>
        {
            longest = Math.Max(longest, frame.Payload.Length);
            return frame.Bytes();
        });

        Assert.Equal("omni-robot", rig.Status().GetProperty("gains").GetProperty("name").GetString());

        Assert.Equal((int)StatusField.Count, longest);
    }

    [SkippableFact]
    public void An_upload_interrupted_at_any_frame_before_the_save_leaves_the_old_gains()
    {
        using TestRig rig = new TestRig("paper").Uploaded();
        string before = StoredCrc(rig), other = GainsOf(rig, "omni-robot");
        int frames = (int)(new FileInfo(other).Length / 4 / Frame.MaxPayloadWords);
        for (int cut = 0; cut < frames; cut++)
        {
            var interruption = new CancellationTokenSource();
            rig.Tamper(frame =>
            {
                if (frame.Message == Message.UploadWords && frame.Payload[0] >= cut * (Frame.MaxPayloadWords - 1))
                {
                    interruption.Cancel();
                }

                return frame.Bytes();
            });

            ToolRun.Of(["upload", other, "--port", rig.Port], TextReader.Null, interruption.Token).Refused(130);
            Assert.Equal(before, StoredCrc(rig));
        }

        rig.Tool("upload", other).Succeeded();
        Assert.NotEqual(before, StoredCrc(rig));
    }

    [SkippableFact]
    public void Reading_back_finds_a_board_that_holds_one_other_bit()
    {
        using var rig = new TestRig("paper");
        rig.Tamper(frame =>
        {
            if (frame.Message == Message.GainsWords && frame.Payload[0] > 0)
            {
                frame.Payload[1] ^= 1;
            }

            return frame.Bytes();
        });

        rig.Tool("upload", rig.GainsPath).Refused(1, "other gains than were sent");
    }

    [SkippableFact]
    public void A_failed_save_is_reported()
    {
        using var rig = new TestRig("paper", slots: new BrokenSlots());

        rig.Tool("upload", rig.GainsPath).Refused(1, "could not write its flash");
    }

    [SkippableFact]
    public void A_damaged_file_is_refused_before_anything_is_sent()
    {
        using var rig = new TestRig("paper");
        byte[] bytes = File.ReadAllBytes(rig.GainsPath);
        bytes[100] ^= 4;
        File.WriteAllBytes(rig.GainsPath, bytes);

        rig.Tool("upload", rig.GainsPath).Refused(2, "CRC");

        Assert.Empty(rig.Seen);
    }

    [SkippableFact]
    public void Pins_for_another_chip_are_refused_in_words()
    {
        using var rig = new TestRig("paper");
        string design = rig.Folder.Write(
            "s3.toml", File.ReadAllText(rig.DesignPath) + "\nenable_pin = 5\n[board]\nchip = \"esp32-s3\"\n");
        ToolRun.Of("design", design, "--out", rig.Folder.PathOf("s3.rlqr")).Succeeded();

        rig.Tool("upload", rig.Folder.PathOf("s3.rlqr")).Refused(1, "another chip than this ESP32");
        rig.Tool("hil", design).Refused(1, "another chip than this ESP32");
    }

    [SkippableFact]
    public void An_upload_survives_a_line_that_spoils_one_frame_in_ten()
    {
        using TestRig rig = new TestRig("drone-position").Uploaded();
        Func<int> spoiled = rig.Spoil(0.1);

        rig.Tool("upload", GainsOf(rig, "omni-robot")).Succeeded();

        Assert.NotEqual(0, spoiled());
        Assert.Equal("omni-robot", rig.Status().GetProperty("gains").GetProperty("name").GetString());
    }

    private static string StoredCrc(TestRig rig) => rig.Status().GetProperty("gains").GetProperty("crc").GetString();

    private static string GainsOf(TestRig rig, string example)
    {
        string path = rig.Folder.PathOf($"{example}.rlqr");
        File.WriteAllBytes(
            path, CompiledDesign.Load(Repository.PathOf($"examples/{example}.toml")).Gains.File.ToBytes());
        return path;
    }

    private sealed class BrokenSlots : ISlotStorage
    {
        public byte[] Read(int slot) => null;

        public void Write(int slot, byte[] bytes) => throw new IOException();
    }
}
