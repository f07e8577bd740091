using System.Diagnostics;
using System.Text;
using RiskLqr.Shared;
using static RiskLqr.Cli.Tests.TestRig;

namespace RiskLqr.Cli.Tests;

/// <summary>How a run arms, and that every way of ending it leaves the outputs safe.</summary>
public class RunTests
{
    [SkippableFact]
    public void Without_the_flag_a_run_only_watches()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();

        rig.Tool("run", "--steps", "20", "--log", rig.LogPath).Succeeded();

        Assert.Equal(Enumerable.Repeat("0", 20), Rows(rig.LogPath).Select(row => row["armed"]));
        Assert.DoesNotContain(Message.Arm, rig.Seen.Keys);
    }

    [SkippableFact]
    public void A_log_starts_at_tick_zero_after_the_encoders_are_zeroed()
    {
        using TestRig rig = new TestRig("omni-robot", speed: 0.25).Uploaded();

        rig.Tool("run", "--zero-encoders", "--steps", "3", "--log", rig.LogPath).Succeeded();

        Assert.Equal(["0", "1", "2"], Rows(rig.LogPath).Select(row => row["tick"]));
    }

    [SkippableFact]
    public void A_limit_in_seconds_ends_the_run_and_disarms()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();

        rig.Tool("run", "--arm", "--zero-encoders", "--seconds", "2", "--log", rig.LogPath).Succeeded();

        Assert.Equal(Enumerable.Repeat("1", 100), Rows(rig.LogPath).Select(row => row["armed"]));
        Assert.Contains(Message.ZeroEncoders, rig.Seen.Keys);
        AssertStoppedWithoutFault(rig);
    }

    [SkippableFact]
    public void The_limit_holds_when_no_telemetry_arrives()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        rig.Tamper(frame => frame.Message == Message.Telemetry ? [] : frame.Bytes());

        ToolRun run = rig.Tool("run", "--arm", "--steps", "50", "--log", rig.LogPath).Succeeded();

        Assert.Contains("The log lacks 50 rows", run.Error);
        AssertStoppedWithoutFault(rig);
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(130, "--steps", "1000000000")]
    public async Task Ctrl_C_disarms(int exitCode, params string[] limit)
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        using var interruption = new CancellationTokenSource();
        Task<ToolRun> run = rig.StartRun(TextReader.Null, interruption.Token, ["--arm", .. limit]);
        Await(() => rig.IsEnabled);

        await interruption.CancelAsync();

        Assert.Equal(exitCode, (await run).ExitCode);
        AssertStoppedWithoutFault(rig);
    }

    [SkippableFact]
    public async Task An_emergency_stop_latches_until_it_is_cleared()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        using var keyboard = new Keyboard();
        Task<ToolRun> run = rig.StartRun(keyboard, default, "--arm");
        Await(() => rig.IsEnabled);

        keyboard.Type("STOP");

        (await run).Refused(1, "Emergency stop");
        Assert.True(rig.AreOutputsSafe);
        rig.Tool("run", "--arm", "--steps", "5").Refused(1, "fault-latched", "--clear-fault", "emergency-stop");
        rig.Tool("run", "--arm", "--steps", "5", "--clear-fault").Succeeded();
    }

    [SkippableFact]
    public async Task A_setpoint_moves_the_robot_and_bad_lines_change_nothing()
    {
        using TestRig rig = new TestRig("omni-robot", speed: 10).Uploaded();
        using var keyboard = new Keyboard();
        keyboard.Type("setpoint x=0.25");
        Task<ToolRun> run = rig.StartRun(keyboard, default, "--arm", "--log", rig.LogPath);
        Await(() => rig.IsEnabled && IsAt("x", 0.25));

        keyboard.Type("setpoint x=NaN\n\0\u001b[2J\nsetpoint vx=500");
        keyboard.Type("setpoint y=-0.125");
        Await(() => IsAt("y", -0.125) && IsAt("x", 0.25));
        keyboard.Type("disarm");

        string told = (await run).Succeeded().Error;
        Assert.Contains("Line 2 of the input is ignored", told);
        Assert.Contains("vx=500 is refused. It lies beyond the limits", told);
        Assert.DoesNotContain('\u001b', told);
        Assert.All(Rows(rig.LogPath), row => Assert.Equal("0", row["setpoint.vx"]));
        AssertStoppedWithoutFault(rig);

        bool IsAt(string state, double value) => Rows(rig.LogPath) is [.., var last]
            && Number(last[$"setpoint.{state}"]) == value && Math.Abs(Number(last[state]) - value) < 0.02;
    }

    [SkippableFact]
    public async Task A_tracker_on_standard_input_feeds_the_board_and_its_end_disarms()
    {
        using TestRig rig = new TestRig("drone-position", hasRobot: false).Uploaded();
        Task<ToolRun> run;
        using (var tracker = new Keyboard())
        {
            run = rig.StartRun(tracker, default, "--arm", "--log", rig.LogPath);
            for (int i = 0; !run.IsCompleted && !(rig.IsEnabled && Rows(rig.LogPath).Count >= 3); i++)
            {
                tracker.Type(FormattableString.Invariant($"measure {0.125 + (i * 1e-7)} {-0.25 - (i * 1e-7)}"));

                // An await could resume seconds later, behind other tests, and the sensor would count as stuck.
                Thread.Sleep(10);
            }
        }

        Assert.Contains("its input was closed", (await run).Succeeded().Output);
        Dictionary<string, string> row = Rows(rig.LogPath)[^1];
        Assert.Equal(0.125, Number(row["measured.tracker_x"]), 0.01);
        Assert.Equal(-0.25, Number(row["y"]), 0.01);
        Assert.True(Number(row["pitch_cmd"]) < 0 && Number(row["roll_cmd"]) > 0);
        AssertStoppedWithoutFault(rig);
    }

    [SkippableFact]
    public async Task A_tracker_far_faster_than_the_loop_does_not_flood_the_board()
    {
        using TestRig rig = new TestRig("drone-position", hasRobot: false).Uploaded();
        long start = Stopwatch.GetTimestamp();
        Task<ToolRun> run;
        using (var tracker = new Keyboard())
        {
            run = rig.StartRun(tracker, default);
            while (!run.IsCompleted && rig.Seen.GetValueOrDefault(Message.Measure) < 100)
            {
                tracker.Type("measure 0 0");
                await Task.Delay(1);
            }
        }

        (await run).Succeeded();
        Assert.InRange(rig.Seen[Message.Measure], 100, 1 + (Stopwatch.GetElapsedTime(start).TotalSeconds * 50));
    }

    [SkippableFact]
    public void A_fault_ends_the_run_with_its_reason_and_is_the_last_row()
    {
        // With no robot on the pins, the encoders stand still however hard the motors are driven.
        using TestRig rig = new TestRig("omni-robot", hasRobot: false).Uploaded();
        string[] args = ["run", "--port", rig.Port, "--arm", "--seconds", "60", "--log", rig.LogPath];

        ToolRun.Of(args, new StringReader("setpoint x=1"), default).Refused(1, "stuck-sensor", "_rim");

        Dictionary<string, string> last = Rows(rig.LogPath)[^1];
        Assert.Equal(("0", "stuck-sensor"), (last["armed"], last["fault"]));
        Assert.EndsWith("_rim", rig.Status().GetProperty("faultySensor").GetString());
        Assert.True(rig.AreOutputsSafe);
    }

    [SkippableFact]
    public void A_stop_between_an_arming_and_its_repeat_is_not_undone()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        int armings = 0;
        rig.Tamper(frame => frame.Message == Message.Arm && ++armings == 1
            ? new Passing(Message.Disarm, frame.Sequence ^ 0x8000, []).Bytes()
            : frame.Bytes());

        rig.Tool("run", "--arm", "--steps", "5").Refused(1, "stopped or restarted in the meantime");

        AssertStoppedWithoutFault(rig);
    }

    [SkippableFact]
    public void A_board_that_is_ready_only_long_after_the_command_is_not_armed()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        Await(() => rig.Listed("blockers") is []);
        int statuses = 0;
        rig.Tamper(frame =>
        {
            if (frame.Message == Message.Status)
            {
                frame.Payload[(int)StatusField.Tick] += 10_000 * statuses++;
            }

            return frame.Message == Message.Telemetry ? [] : frame.Bytes();
        });

        rig.Tool("run", "--arm", "--steps", "5").Refused(1, "too late");

        Assert.DoesNotContain(Message.Arm, rig.Seen.Keys);
    }

    [SkippableFact]
    public async Task A_board_that_restarts_ends_the_run_as_a_failure()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        Task<ToolRun> run = rig.StartRun(TextReader.Null, default, "--arm");
        Await(() => rig.IsEnabled);

        // To the run, this is a board that falls silent and boots. The disarming raises the ticket by one.
        rig.Tamper(frame => frame.Message switch
        {
            Message.KeepAlive =>
            [
                .. new Passing(Message.Disarm, 0, []).Bytes(),
                .. new Passing(Message.Restart, 0, [frame.Payload[0] + 1]).Bytes(),
            ],
            Message.Telemetry => [],
            Message.Status when frame.Payload[(int)StatusField.PeriodMicros] == 0 => [],
            _ => frame.Bytes(),
        });

        (await run).Refused(1, "has restarted");
    }

    [SkippableFact]
    public void A_run_ends_a_test_that_a_killed_client_left_behind()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        rig.Tamper(frame =>
            (frame.Message == Message.EndTest ? frame with { Message = Message.Disarm } : frame).Bytes());
        rig.Tool("hil", rig.DesignPath, "--steps", "1");
        rig.Tamper(frame => frame.Bytes());

        rig.Tool("run", "--arm", "--steps", "5").Succeeded();
    }

    [SkippableFact]
    public void A_run_goes_on_through_lost_frames_and_reports_its_gaps()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        rig.Spoil(0.02);

        ToolRun run = rig.Tool("run", "--arm", "--steps", "1000", "--log", rig.LogPath).Succeeded();

        Assert.Contains($"The log lacks {1000 - Rows(rig.LogPath).Count} rows", run.Error);
        AssertStoppedWithoutFault(rig);
    }

    [SkippableFact]
    public async Task A_terminal_and_a_log_that_take_nothing_do_not_starve_the_keep_alive()
    {
        using TestRig rig = new TestRig("omni-robot", speed: 1, timeout: 2).Uploaded();
        using var stalled = new StalledWriter(until: () => rig.Seen.ContainsKey(Message.Disarm));
        var terminal = new Terminal(TextReader.Null, stalled, stalled, IsInteractive: false);

        int exitCode = await Start(() => Cli.Tool.Run(
            ["run", "--port", rig.Port, "--arm", "--seconds", "3", "--log", "-"], terminal, default));

        Assert.Equal(0, exitCode);
        AssertStoppedWithoutFault(rig);
    }

    [SkippableFact]
    public void A_log_that_cannot_be_written_disarms()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        using var error = new StringWriter();
        var full = new StringWriter();
        full.Dispose();
        var terminal = new Terminal(TextReader.Null, full, error, IsInteractive: false);

        int exitCode = Cli.Tool.Run(["run", "--port", rig.Port, "--arm", "--log", "-"], terminal, default);

        Assert.Equal(1, exitCode);
        Assert.Contains("The log cannot be written", error.ToString());
        AssertStoppedWithoutFault(rig);
    }

    [SkippableFact]
    public void A_log_is_replaced_only_when_asked_and_only_by_a_run_that_starts()
    {
        using var rig = new TestRig("omni-robot");
        string old = new('x', 100_000);
        File.WriteAllText(rig.LogPath, old);
        string[] args = ["run", "--arm", "--steps", "3", "--log", rig.LogPath];

        rig.Tool(args).Refused(2, "exists already", "--overwrite");
        rig.Tool([.. args, "--overwrite"]).Refused(1, "holds no gains", "risklqr upload");
        rig.Tool("run", "--log", rig.Folder.PathOf("new.csv")).Refused(1, "holds no gains");
        Assert.Equal(old, File.ReadAllText(rig.LogPath));
        Assert.False(File.Exists(rig.Folder.PathOf("new.csv")));

        rig.Uploaded().Tool([.. args, "--overwrite"]).Succeeded();
        Assert.Equal(4, File.ReadAllLines(rig.LogPath).Length);
    }

    private static void AssertStoppedWithoutFault(TestRig rig)
    {
        Assert.True(rig.AreOutputsSafe);
        Assert.Equal("disarmed", rig.State());
        Assert.Empty(rig.Listed("lastFault"));
    }

    private sealed class StalledWriter(Func<bool> until) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Await(until);
    }
}
