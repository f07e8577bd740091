using RiskLqr.BoardLink;
using RiskLqr.Shared;

namespace RiskLqr.Cli.Tests;

public class PortTests
{
    [Theory]
    [InlineData("status")]
    [InlineData("run")]
    public void Without_a_port_the_ports_are_listed(string command) =>
        ToolRun.Of(command).Refused(2, "--port", "Serial ports:");

    [SkippableFact]
    public void A_port_that_is_missing_or_no_port_gets_its_cause_and_the_list()
    {
        Skip.IfNot(Posix.IsAvailable);
        using var folder = new ScratchFolder();
        string notes = folder.Write("notes.txt", "keep");

        ToolRun.Of("status", "--port", folder.PathOf("ttyUSB9")).Refused(1, "There is no port", "Serial ports:");
        ToolRun.Of("status", "--port", notes).Refused(1, "not a serial device", "Serial ports:");

        Assert.Equal("keep", File.ReadAllText(notes));
    }

    [SkippableFact]
    public void A_port_that_may_not_be_opened_names_the_dialout_group()
    {
        Skip.If(!OperatingSystem.IsLinux() || Environment.IsPrivilegedProcess, "Permissions do not bind root.");
        using var line = new PseudoTerminal();
        if (OperatingSystem.IsLinux())
        {
            File.SetUnixFileMode(line.Name, UnixFileMode.None);
        }

        ToolRun.Of("status", "--port", line.Name).Refused(1, "Permission", "dialout");
    }

    [SkippableFact]
    public void A_busy_port_is_refused_and_serves_the_next_clients()
    {
        using var rig = new TestRig("paper");
        using (SerialLine.Open(rig.Port))
        {
            rig.Tool("status").Refused(1, "is busy", "Serial ports:");
        }

        for (int client = 0; client < 20; client++)
        {
            Assert.Equal("disarmed", rig.State());
        }
    }

    [SkippableFact]
    public void A_client_that_leaves_in_the_middle_of_a_frame_does_not_shut_out_the_next()
    {
        Skip.IfNot(PseudoTerminal.IsAvailable);
        using var line = new PseudoTerminal();
        using var board = new VirtualBoard(line, new VirtualSetup());
        using (var client = SerialLine.Open(line.Name))
        {
            client.Write(new Passing(Message.UploadWords, 1, new int[Frame.MaxPayloadWords]).Bytes().AsSpan(0, 20));
            client.Write([]);
        }

        ToolRun.Of("status", "--port", line.Name).Succeeded();
    }

    [SkippableFact]
    public void A_silent_port_is_given_up()
    {
        Skip.IfNot(PseudoTerminal.IsAvailable);
        using var line = new PseudoTerminal();

        ToolRun.Of("status", "--port", line.Name).Refused(1, "the port is silent", "Serial ports:");
    }

    [SkippableFact]
    public async Task Unplugging_ends_a_run_and_keeps_its_log()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        Task<ToolRun> run = rig.StartRun(TextReader.Null, default, "--arm", "--log", rig.LogPath);
        TestRig.Await(() => rig.IsEnabled && TestRig.Rows(rig.LogPath).Count > 10);

        rig.Unplug();

        (await run).Refused(1, "is gone", "has not confirmed that it is disarmed");
        Assert.EndsWith("\n", File.ReadAllText(rig.LogPath));
    }

    [SkippableFact]
    public async Task A_board_that_is_no_longer_heard_is_still_told_to_disarm()
    {
        using TestRig rig = new TestRig("omni-robot").Uploaded();
        Task<ToolRun> run = rig.StartRun(TextReader.Null, default, "--arm");
        TestRig.Await(() => rig.IsEnabled);

        rig.Tamper(frame => frame.Message >= Message.Answer ? [] : frame.Bytes());

        (await run).Refused(1, "has stopped answering");
        TestRig.Await(() => rig.Seen.ContainsKey(Message.Disarm) && rig.AreOutputsSafe);
    }

    [Theory]
    [InlineData("--steps", "0")]
    [InlineData("--seconds", "-1")]
    [InlineData("--seconds", "NaN")]
    [InlineData("--every", "0")]
    [InlineData("--speed", "0.5")]
    [InlineData("--speed", "fast")]
    public void A_bad_number_is_refused(string option, string value) => ToolRun
        .Of("run", "--port", "virtual", "--simulate", Repository.PathOf("examples/paper.toml"), option, value)
        .Refused(2, option, value);

    [Fact]
    public void Flags_for_a_virtual_board_are_refused_with_a_serial_port()
    {
        using var folder = new ScratchFolder();

        ToolRun.Of("run", "--port", folder.PathOf("tty"), "--arm", "--simulate", "robot.toml")
            .Refused(2, "--simulate goes with --port virtual");
    }
}
