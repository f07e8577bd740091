using System.Diagnostics;
using RiskLqr.BoardLink;
using RiskLqr.Shared;
using static RiskLqr.Cli.Tests.TestRig;

namespace RiskLqr.Cli.Tests;

/// <summary>The drone with an autopilot, through the commands that its page names.</summary>
public sealed class AutopilotTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _design;

    public AutopilotTests() => _design = WriteExample(_folder, "drone-mavlink", timeout: 30);

    private string LogPath => _folder.PathOf("run.csv");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void At_full_speed_every_tick_is_logged(bool waitsForPilot)
    {
        Fly(["--steps", "3000", "--log", LogPath, .. waitsForPilot ? ["--arm"] : Array.Empty<string>()]).Succeeded();

        List<Dictionary<string, string>> rows = Rows(LogPath);
        Assert.Equal(Enumerable.Range(0, 3000), rows.Select(row => (int)Number(row["tick"])));
        Assert.Equal(waitsForPilot ? "1" : "0", rows[0]["armed"]);
        Assert.All(rows.Skip(200), row => Assert.Equal(("1", ""), (row["armed"], row["fault"])));
    }

    [Fact]
    public void A_log_that_begins_before_the_pilot_engages_can_be_fitted()
    {
        Fly("--steps", "2000", "--log", LogPath).Succeeded();

        string report = ToolRun.Of("fit", LogPath, "--design", _design).Succeeded().Output;

        Assert.Matches(@"(?s)Left out: [1-9]\d* disarmed rows.*correlation falls to 1/e", report);
    }

    [Fact]
    public void Every_hil_case_that_applies_passes()
    {
        string design = Repository.PathOf("examples/drone-mavlink.toml");

        string report = ToolRun.Of("hil", design, "--port", "virtual", "--steps", "100").Succeeded().Output;

        Assert.Matches("(?s)passed +stale position.*passed +jump of the position.*passed +silent autopilot", report);
    }

    [SkippableFact]
    public async Task A_run_that_did_not_arm_the_board_still_sends_the_keep_alives_that_a_drive_needs()
    {
        using TestRig rig = new TestRig("drone-mavlink", speed: 10).Uploaded();
        using var keyboard = new Keyboard();
        bool isAccepted = false;
        int sequence = -1;
        rig.Tamper(frame =>
        {
            sequence = frame.Message == Message.KeepAlive ? frame.Sequence : sequence;
            isAccepted |= frame is { Message: Message.Answer, Payload: [(int)Outcome.Done, ..] }
                && frame.Sequence == sequence;
            return frame.Bytes();
        });

        Task<ToolRun> run = rig.StartRun(keyboard, default);

        Await(() => isAccepted);
        keyboard.Type("disarm");
        (await run).Succeeded();
    }

    [Fact]
    public void An_excitation_is_refused() => Fly("--arm", "--excite", "0.1").Refused(1, "only its pilot");

    [Fact]
    public void The_flag_is_refused_for_a_robot_without_an_autopilot() =>
        ToolRun.Of("board", Sample.PaperPath, "--autopilot", "virtual-px4").Refused(2, "kind = \"mavlink\"");

    [SkippableFact]
    public async Task A_board_on_a_port_steers_the_autopilot_at_its_other_end_with_no_host()
    {
        Skip.IfNot(PseudoTerminal.IsAvailable);
        using var line = new PseudoTerminal();
        using var end = new CancellationTokenSource();
        var copter = new VirtualAutopilot(AutopilotKind.Copter, sampleTime: 0.05);
        Task<ToolRun> board =
            Start(() => ToolRun.Of(["board", _design, "--autopilot", line.Name], TextReader.Null, end.Token));

        // The pilot switches back and forth until the board takes over, in an aircraft that drifts to the north.
        byte[] bytes = new byte[4096];
        var clock = Stopwatch.StartNew();
        for (int tick = 0; copter.Acceleration[0] > -0.2 && clock.Elapsed.TotalSeconds < 60; tick++)
        {
            if (tick % 80 < 40)
            {
                copter.Disengage();
            }
            else
            {
                copter.TryEngage();
            }

            copter.Talk([25 * tick, 0, -5000, 500, 0, 0]);
            line.Write(bytes, 0, copter.Read(bytes, 0, bytes.Length));
            Thread.Sleep(50);
            copter.Write(bytes, 0, line.Read(bytes, 0, bytes.Length));
            copter.Listen();
        }

        await end.CancelAsync();
        Assert.Contains("Now armed-by-switch.", (await board).Succeeded().Error, StringComparison.Ordinal);
        Assert.InRange(copter.Acceleration[0], -3, -0.2);
    }

    private ToolRun Fly(params string[] more) =>
        ToolRun.Of(["run", "--port", "virtual", "--simulate", _design, "--speed", "max", .. more]);
}
