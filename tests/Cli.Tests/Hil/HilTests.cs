using System.Text.Json;
using System.Xml.Linq;
using RiskLqr.Shared;

namespace RiskLqr.Cli.Tests;

public class HilTests
{
    private const int FirstDuty = 3;

    [Theory]
    [InlineData("paper", "stuck sensor", "emergency-stop pin")]
    [InlineData("gust-1d", "stuck sensor", "emergency-stop pin")]
    [InlineData("omni-robot", "silent tracker")]
    [InlineData("drone-position")]
    public void Every_example_passes_and_what_cannot_apply_is_skipped(string example, params string[] skipped)
    {
        using var folder = new ScratchFolder();
        string design = Repository.PathOf($"examples/{example}.toml"), xml = folder.PathOf("hil.xml");

        JsonElement json = ToolRun.Of("hil", design, "--steps", "300", "--json", "--junit", xml).Succeeded().Json;

        Assert.Equal((true, 300, 0), Totals(json));
        Assert.Equal(skipped, Cases(json, "skipped"));
        int cases = example == "omni-robot" ? 10 : 8;
        Assert.Equal(cases - skipped.Length, Cases(json, "passed").Length);
        XElement suite = XDocument.Load(xml).Root.Element("testsuite");
        Assert.Equal((cases, 0), ((int)suite.Attribute("tests"), (int)suite.Attribute("failures")));
        Assert.Equal(skipped, suite.Descendants("skipped").Select(each => (string)each.Parent.Attribute("name")));
    }

    [SkippableFact]
    public void A_board_whose_output_is_wrong_by_one_bit_in_one_step_fails()
    {
        using var rig = new TestRig("omni-robot");
        rig.Tamper(frame =>
            Changed(frame, Message.TestResult, words => words[FirstDuty + 2] ^= words[0] == 150 ? 1 : 0));
        string xml = rig.Folder.PathOf("hil.xml");

        ToolRun run = rig.Tool("hil", rig.DesignPath, "--steps", "200", "--json", "--junit", xml)
            .Refused(1, "At step 150, the duty of rear on GPIO 18");

        Assert.False(run.Json.GetProperty("passed").GetBoolean());
        JsonElement first = run.Json.GetProperty("firstDifference");
        Assert.Equal(1, first.GetProperty("board").GetInt32() ^ first.GetProperty("pc").GetInt32());
        Assert.Contains("At step 150", XDocument.Load(xml).Descendants("failure").First().Value);
    }

    [SkippableFact]
    public void A_board_that_computes_with_one_wrong_bit_in_one_gain_fails()
    {
        using var rig = new TestRig("paper");
        Gains gains = rig.Design.Gains.File.Gains;
        int[] wrong = [.. gains.File];
        int law = Array.IndexOf(wrong, GainsFormat.LawSection);
        wrong[Array.IndexOf(wrong, (int)gains.Law[0].Coefficients[0], law)] ^= 1;
        wrong[^1] = Crc32.Of(wrong, wrong.Length - 1);
        rig.Tamper(frame => frame.Message == Message.UploadWords
            ? Changed(frame, frame.Message, words => Array.Copy(wrong, words[0], words, 1, words.Length - 1))
            : Changed(frame, Message.BeginTest, words => words[0] = wrong[^1]));

        ToolRun run = rig.Tool("hil", rig.DesignPath, "--steps", "500", "--json").Refused(1, "the input ax");

        Assert.InRange(Totals(run.Json).Mismatches, 1, 600);
    }

    [SkippableTheory]
    [InlineData("link loss", (int)TestEvents.KeepAlive, 0)]
    [InlineData("silent tracker", (int)TestEvents.Measured, 0)]
    [InlineData("emergency stop", 0, (int)TestEvents.EmergencyStop)]
    [InlineData("emergency-stop pin", 0, (int)TestEvents.StopPressed)]
    public void A_board_that_overlooks_a_fault_fails_that_scenario_alone(string scenario, int imagined, int overlooked)
    {
        using var rig = new TestRig("drone-position", timeout: 0.5);
        rig.Tamper(frame => Changed(frame, Message.TestStep, words => words[1] = (words[1] | imagined) & ~overlooked));

        ToolRun run = rig.Tool("hil", rig.DesignPath, "--steps", "10", "--json").Refused(1, scenario);

        Assert.Equal([scenario], Cases(run.Json, "failed"));
    }

    [SkippableFact]
    public void It_passes_with_one_frame_in_a_hundred_lost_or_damaged()
    {
        using var rig = new TestRig("omni-robot", timeout: 0.5);
        Func<int> spoiled = rig.Spoil(0.01);

        JsonElement json = rig.Tool("hil", rig.DesignPath, "--json").Succeeded().Json;

        Assert.Equal((true, 1000, 0), Totals(json));
        Assert.InRange(spoiled(), 10, int.MaxValue);
        Assert.InRange(json.GetProperty("retries").GetInt32(), 10, int.MaxValue);
    }

    [SkippableFact]
    public void It_touches_neither_the_stored_gains_nor_the_real_outputs()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        string before = rig.Status().GetProperty("gains").GetRawText();
        bool wereSafe = true;
        rig.Seen.Clear();
        rig.Tamper(frame =>
        {
            wereSafe &= rig.AreOutputsSafe;
            return frame.Bytes();
        });

        rig.Tool("hil", Repository.PathOf("examples/drone-position.toml"), "--steps", "10", "--real-time").Succeeded();

        Assert.True(wereSafe);
        Assert.Empty(rig.Seen.Keys.Intersect([Message.StoreGains, Message.Arm, Message.ClearFault, Message.Restart]));
        Assert.Equal(before, rig.Status().GetProperty("gains").GetRawText());
        Assert.DoesNotContain("test-running", rig.Listed("blockers"));
    }

    [Fact]
    public void In_real_time_it_reports_its_timing_and_that_the_board_is_virtual()
    {
        string design = Repository.PathOf("examples/omni-robot.toml");

        JsonElement json = ToolRun.Of("hil", design, "--steps", "25", "--real-time", "--json").Succeeded().Json;

        Assert.Contains("real time", Cases(json, "passed"));
        JsonElement timing = json.GetProperty("realTime");
        Assert.True(timing.GetProperty("virtual").GetBoolean());
        Assert.Equal(0, timing.GetProperty("missedDeadlines").GetInt32());
        Assert.True(timing.GetProperty("latencyMicros").GetProperty("median").GetDouble() > 0);
    }

    [SkippableFact]
    public void In_real_time_a_board_that_counts_a_missed_deadline_fails()
    {
        using var rig = new TestRig("omni-robot", timeout: 0.5);
        int statuses = 0;
        rig.Tamper(frame => Changed(frame, Message.Status, words =>
            (words[(int)StatusField.Overruns], words[(int)StatusField.WorstTickMicros]) = (statuses++, 21_000)));

        ToolRun run = rig.Tool("hil", rig.DesignPath, "--steps", "10", "--real-time").Refused(1, "Deadlines missed");

        Assert.Contains("21 ms", run.Output);
        Assert.DoesNotContain("virtual board's clock", run.Output);
    }

    [SkippableFact]
    public void A_board_that_falls_silent_fails_and_the_report_is_still_written()
    {
        using var rig = new TestRig("paper");
        rig.Tamper(frame => rig.Seen.GetValueOrDefault(Message.TestStep) > 30 ? [] : frame.Bytes());
        string xml = rig.Folder.PathOf("hil.xml");

        ToolRun run = rig.Tool("hil", rig.DesignPath, "--json", "--junit", xml).Refused(1, "has stopped answering");

        Assert.Empty(Cases(run.Json, "passed"));
        Assert.Single(XDocument.Load(xml).Descendants("failure"));
    }

    [Fact]
    public void The_gust_goes_where_a_sensor_of_a_difference_can_see_it()
    {
        using var folder = new ScratchFolder();
        string design = folder.Write("gap.toml", """
            plant = { sample_time = 0.1, A = [[0.9, 0], [0, 0.5]], B = [1, 0.5] }
            cost = { Q = 1, R = 1 }
            disturbance = { enters = "input", atoms = [[-0.1], [0.1]], probabilities = [0.5, 0.5] }
            limits = { state = [5, 5], input = [15] }
            estimator = { C = [1, -1], noise = 0.01 }
            """);

        JsonElement json = ToolRun.Of("hil", design, "--steps", "10", "--json").Succeeded().Json;

        Assert.Contains("gust beyond the limits", Cases(json, "passed"));
    }

    [Fact]
    public void A_design_that_trips_its_own_limits_fails_and_its_name_stays_text()
    {
        using var folder = new ScratchFolder();
        string design = folder.Write("tight.toml", """
            name = "<a> & \"b\""
            plant = { sample_time = 1, A = 1, B = 1 }
            cost = { Q = 1, R = 1 }
            disturbance = { enters = "state", atoms = [[0], [9]], probabilities = [0.99, 0.01] }
            limits = { state = [5], input = [15] }
            """);

        ToolRun.Of("hil", design, "--junit", folder.PathOf("hil.xml")).Refused(1, "Board and PC agree", "state-limit");

        XElement suite = XDocument.Load(folder.PathOf("hil.xml")).Root.Element("testsuite");
        Assert.Equal("hil <a> & \"b\"", (string)suite.Attribute("name"));
    }

    private static byte[] Changed(Passing frame, Message message, Action<int[]> change)
    {
        if (frame.Message == message)
        {
            change(frame.Payload);
        }

        return frame.Bytes();
    }

    private static (bool Passed, int Steps, int Mismatches) Totals(JsonElement json) => (
        json.GetProperty("passed").GetBoolean(),
        json.GetProperty("steps").GetInt32(),
        json.GetProperty("mismatches").GetInt32());

    private static string[] Cases(JsonElement json, string result) =>
    [
        .. json.GetProperty("cases").EnumerateArray()
            .Where(each => each.GetProperty("result").GetString() == result)
            .Select(each => each.GetProperty("name").GetString()),
    ];
}
