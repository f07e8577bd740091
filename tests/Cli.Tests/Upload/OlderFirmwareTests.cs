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
}
