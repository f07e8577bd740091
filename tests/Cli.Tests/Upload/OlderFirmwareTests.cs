using RiskLqr.Shared;

namespace RiskLqr.Cli.Tests;

public class OlderFirmwareTests
{
    /// <summary>Firmware 0.1.0 takes the words of any file, and refuses it when it is to be stored or tested.</summary>
    [SkippableTheory]
    [InlineData((int)Outcome.BadGains, (int)GainsProblem.UnknownVersion)]
    [InlineData((int)Outcome.BadWiring, (int)WiringProblem.SlowerThanLoop + (18 << 8))]
    public void A_board_that_refuses_what_the_tool_accepts_is_said_to_need_a_reflash(int outcome, int detail)
    {
        using var rig = new TestRig("omni-robot");
        int? refused = null;
        rig.Tamper(frame =>
        {
            if (frame.Message is Message.StoreGains or Message.BeginTest)
            {
                refused = frame.Sequence;
                return (frame with { Message = Message.Disarm, Payload = [] }).Bytes();
            }

            bool isRefusal = frame.Message == Message.Answer && frame.Sequence == refused;
            refused = isRefusal ? null : refused;
            return (isRefusal ? frame with { Payload = [outcome, detail, 0] } : frame).Bytes();
        });

        rig.Tool("upload", rig.GainsPath).Refused(1, "A reflash is needed", "risklqr flash");
        rig.Tool("hil", rig.DesignPath).Refused(1, "A reflash is needed", "risklqr flash");
    }

    [SkippableFact]
    public void The_largest_design_with_a_filter_is_stored_and_too_long_only_for_older_firmware()
    {
        using var rig = new TestRig("omni-robot", hasRobot: false);
        var random = new Random(1);
        string List(int count, Func<string> item) =>
            $"[{string.Join(',', Enumerable.Range(0, count).Select(_ => item()))}]";
        string Rows(int columns) => List(24, () => List(columns, () => $"{random.Next(-9, 10)}e-2"));
        string channels = List(8, () => "{ gaussian = { variance = 0.01 } }");
        string design = rig.Folder.Write("largest.toml", $"""
            plant.sample_time = 0.1
            plant.A = {Rows(24)}
            plant.B = {Rows(8)}
            cost.Q = 1
            cost.R = 1
            disturbance.enters = "input"
            disturbance.channels = {channels}
            limits.state = 5
            limits.input = 5
            estimator.noise = 0.01
            """);
        ToolRun.Of("design", design, "--out", rig.GainsPath).Succeeded();

        rig.Tool("upload", rig.GainsPath).Succeeded();

        // Firmware 0.1.0 answers a length above its 8192 words as this one answers a length of zero.
        rig.Tamper(frame => frame is { Message: Message.BeginUpload, Payload: [> 8192] }
            ? (frame with { Payload = [0] }).Bytes()
            : frame.Bytes());
        rig.Tool("upload", rig.GainsPath).Refused(1, "A reflash is needed");
    }
}
