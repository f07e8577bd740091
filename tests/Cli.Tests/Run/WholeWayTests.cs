using System.Diagnostics;
using System.Text.Json;
using RiskLqr.BoardLink;
using RiskLqr.Shared;
using static RiskLqr.Cli.Tests.TestRig;

namespace RiskLqr.Cli.Tests;

/// <summary>The tool as real processes, on both ends of a pseudo-terminal.</summary>
public class WholeWayTests
{
    [SkippableFact]
    public void Design_upload_restart_run_stop_and_hil()
    {
        Skip.IfNot(PseudoTerminal.IsAvailable);
        using var folder = new ScratchFolder();
        string design = WriteExample(folder, "omni-robot", timeout: 5);
        string[] boardArgs = ["board", design, "--slots", "slots", "--speed", "10"];
        ToolRun Tool(params string[] args) => ToolRun.OfProcess(folder.Root, args).Succeeded();

        Tool("design", design, "--out", "omni.rlqr");
        using (var first = new Running(folder, boardArgs))
        {
            Tool("upload", "omni.rlqr", "--port", first.Process.StandardOutput.ReadLine());
        }

        using var board = new Running(folder, boardArgs);
        string port = board.Process.StandardOutput.ReadLine();
        using (var run = new Running(folder, "run", "--port", port, "--arm", "--log", "run.csv"))
        {
            run.Process.StandardInput.WriteLine("setpoint y=0.5");
            Await(() => File.Exists(folder.PathOf("run.csv"))
                && Rows(folder.PathOf("run.csv")).Any(row => Number(row["y"]) > 0.49));
            run.Process.StandardInput.WriteLine("stop");
            Assert.Equal(1, run.ExitCode());
        }

        JsonElement hil = Tool("hil", design, "--port", port, "--steps", "200", "--json").Json;
        Assert.True(hil.GetProperty("passed").GetBoolean());

        JsonElement status = Tool("status", "--port", port, "--json").Json;
        Assert.Equal("omni-robot", status.GetProperty("gains").GetProperty("name").GetString());
        Assert.Equal("faulted", status.GetProperty("state").GetString());
        Assert.Equal("emergency-stop", status.GetProperty("lastFault")[0].GetString());
        board.Terminate();
        Assert.Equal(0, board.ExitCode());
    }

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(double.PositiveInfinity)]
    public void A_killed_run_is_a_link_loss_and_the_board_serves_the_next_client(double speed)
    {
        using TestRig rig = new TestRig("omni-robot", speed, timeout: 1).Uploaded();
        using (new Running(rig.Folder, "run", "--port", rig.Port, "--arm", "--log", rig.LogPath))
        {
            Await(() => File.Exists(rig.LogPath) && new FileInfo(rig.LogPath).Length > 2000);
        }

        Await(() => rig.AreOutputsSafe);

        Assert.Equal(["link-loss"], rig.Listed("lastFault"));
        Assert.NotEmpty(Rows(rig.LogPath));
        rig.Tool("run", "--arm", "--clear-fault", "--steps", "3").Succeeded();
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_signal_or_a_closed_pipe_disarms(bool bySignal)
    {
        using TestRig rig = new TestRig("omni-robot", speed: 2).Uploaded();
        using var run = new Running(rig.Folder, "run", "--port", rig.Port, "--arm", "--log", "-");
        Assert.StartsWith("time,tick,", run.Process.StandardOutput.ReadLine());

        if (bySignal)
        {
            _ = run.Process.StandardOutput.ReadToEndAsync();
            run.Terminate();
        }
        else
        {
            run.Process.StandardOutput.Close();
        }

        Assert.Equal(0, run.ExitCode());
        Assert.True(rig.AreOutputsSafe);
        Assert.Equal("disarmed", rig.State());
    }

    [SkippableFact]
    public void A_signal_that_comes_twice_does_not_cut_the_stop_short()
    {
        using TestRig rig = new TestRig("omni-robot", speed: 2).Uploaded();
        rig.Tamper(frame => frame.Message == Message.Disarm ? [] : frame.Bytes());
        using var run = new Running(rig.Folder, "run", "--port", rig.Port, "--arm");
        Await(() => rig.IsEnabled);

        run.Terminate();
        Await(() => rig.Seen.ContainsKey(Message.Disarm));
        run.Terminate();

        Assert.Equal(1, run.ExitCode());
        Assert.Contains("has not confirmed that it is disarmed", run.Process.StandardError.ReadToEnd());
    }

    /// <summary>A process of the tool, which is killed when the test is done with it.</summary>
    private sealed class Running(ScratchFolder folder, params string[] args) : IDisposable
    {
        public Process Process { get; } = Process.Start(ToolRun.StartInfo(folder.Root, args));

        /// <summary>
        /// SIGTERM, which the tool takes as Ctrl-C. SIGINT is ignored where the tests run in the background.
        /// </summary>
        public void Terminate()
        {
            using var kill = Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]);
            kill.WaitForExit();
        }

        public int ExitCode()
        {
            Assert.True(Process.WaitForExit(TimeSpan.FromMinutes(1)), "The tool did not end.");
            return Process.ExitCode;
        }

        public void Dispose()
        {
            Process.Kill();
            Process.WaitForExit();
            Process.Dispose();
        }
    }
}
