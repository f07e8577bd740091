using System.Diagnostics;

namespace RiskLqr.Cli.Tests;

/// <summary>`flash` against a shell script in nanoff's place, which notes its arguments and opens no port.</summary>
public sealed class FlashTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _image;
    private readonly string _port;

    public FlashTests()
    {
        _image = _folder.Write("robot.bin", "NFMRK1 mscorlib NFMRK1 firmware");
        _port = _folder.PathOf("port");
    }

    private string[] Calls => File.Exists(_folder.PathOf("calls")) ? File.ReadAllLines(_folder.PathOf("calls")) : [];

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void Installs_the_runtime_then_deploys_to_the_address_that_the_board_names()
    {
        ToolRun run = Flash(MockNanoff(), "--target", "ESP32_REV3").Succeeded();

        Assert.Equal(
            [
                $"--update|--target|ESP32_REV3|--serialport|{_port}|",
                $"--nanodevice|--deploy|--serialport|{_port}|--image|{_image}|",
            ],
            Calls);
        Assert.Contains("risklqr status", run.Output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Erases_and_pins_the_runtime_only_when_asked()
    {
        Flash(MockNanoff(), "--erase", "--runtime-version", "1.17.0.1").Succeeded();

        Assert.Equal($"--update|--platform|esp32|--serialport|{_port}|--fwversion|1.17.0.1|--masserase|", Calls[0]);
    }

    [SkippableFact]
    public void Can_deploy_alone()
    {
        Flash(MockNanoff(), "--skip-runtime").Succeeded();

        Assert.StartsWith("--nanodevice|", Assert.Single(Calls), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Deploys_nothing_after_the_runtime_failed()
    {
        Flash(MockNanoff("exit 160")).Refused(1, "exit code 160", "install the runtime", "BOOT");

        Assert.Single(Calls);
    }

    [SkippableFact]
    public void A_failed_deployment_is_a_failure() =>
        Flash(MockNanoff("[ \"$1\" = --update ]")).Refused(1, "deploy the image", "--skip-runtime");

    [SkippableFact]
    public void A_dry_run_runs_nothing_and_prints_lines_that_a_shell_reads_as_the_same_calls()
    {
        string nanoff = MockNanoff();
        string awkward = _folder.Write("it's $HOME; a.bin", File.ReadAllText(_image));
        string[] args = ["flash", "--port", _port, "--image", awkward, "--nanoff", nanoff];

        string printed = ToolRun.Of([.. args, "--dry-run"]).Succeeded().Output;
        Assert.Empty(Calls);

        ToolRun.Of(args).Succeeded();
        using Process shell = Process.Start("/bin/sh", ["-c", printed]);
        shell.WaitForExit();
        Assert.Equal(Calls[..2], Calls[2..]);
    }

    [Fact]
    public void A_dry_run_needs_neither_nanoff_nor_an_image_and_says_how_to_get_them()
    {
        File.Delete(_image);

        ToolRun run = Flash(_folder.PathOf("absent"), "--dry-run").Succeeded();

        Assert.Contains("--nanodevice --deploy", run.Output, StringComparison.Ordinal);
        Assert.Contains("dotnet build Firmware/Image -c Release", run.Error, StringComparison.Ordinal);
        Assert.Contains("dotnet tool install --global nanoff", run.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Finds_nanoff_on_the_path_and_the_image_in_the_checkout()
    {
        MockNanoff("echo Flashing");
        Directory.CreateDirectory(_folder.PathOf("Firmware/Image/bin/Release"));
        File.Move(_image, _folder.PathOf("Firmware/Image/bin/Release/RiskLqr.Esp32.bin"));
        ProcessStartInfo start = ToolRun.StartInfo(_folder.PathOf("Firmware"), "flash", "--port", _port);
        start.Environment["PATH"] = _folder.Root + Path.PathSeparator + start.Environment["PATH"];

        ToolRun run = ToolRun.OfProcess(start).Succeeded();

        Assert.Contains("Flashing", run.Output, StringComparison.Ordinal);
        Assert.EndsWith("/Firmware/Image/bin/Release/RiskLqr.Esp32.bin|", Calls[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Says_how_to_get_nanoff() =>
        Flash(_folder.PathOf("absent")).Refused(1, "dotnet tool install --global nanoff");

    [Fact]
    public void Says_how_to_replace_a_nanoff_that_does_not_start() =>
        Flash(_folder.Write("broken", "")).Refused(1, "dotnet tool install --global nanoff");

    [SkippableFact]
    public void Says_how_to_build_the_image_before_it_touches_the_board()
    {
        File.Delete(_image);

        Flash(MockNanoff()).Refused(1, "dotnet build Firmware/Image -c Release");
        Assert.Empty(Calls);
    }

    [SkippableTheory]
    [InlineData("")]
    [InlineData("RLQR gains")]
    [InlineData("NFMRK1 one assembly without its libraries")]
    public void Refuses_a_file_that_is_no_image(string content)
    {
        File.WriteAllText(_image, content);

        Flash(MockNanoff()).Refused(2, "not a nanoFramework deployment image");
        Assert.Empty(Calls);
    }

    [SkippableTheory]
    [InlineData("another chip", "--target", "ESP32_C3")]
    [InlineData("needs a name", "--target=--masserase")]
    [InlineData("four numbers", "--runtime-version", "latest")]
    [InlineData("cannot go with", "--skip-runtime", "--erase")]
    public void Refuses_options_that_cannot_work(string phrase, params string[] options)
    {
        Flash(MockNanoff(), options).Refused(2, phrase);

        Assert.Empty(Calls);
    }

    [Fact]
    public void Needs_a_port() => ToolRun.Of("flash", "--dry-run").Refused(2, "--port");

    [SkippableFact]
    public async Task An_interruption_ends_nanoff_and_deploys_nothing()
    {
        string[] args = ["flash", "--port", _port, "--image", _image, "--nanoff", MockNanoff("exec sleep 600")];
        using var interruption = new CancellationTokenSource();
        Task<ToolRun> run = Task.Run(() => ToolRun.Of(args, TextReader.Null, interruption.Token));
        while (Calls.Length == 0 && !run.IsCompleted)
        {
            await Task.Delay(10);
        }

        await interruption.CancelAsync();

        (await run.WaitAsync(TimeSpan.FromMinutes(1))).Refused(130, "Interrupted");
        Assert.Single(Calls);
    }

    private ToolRun Flash(string nanoff, params string[] options) =>
        ToolRun.Of(["flash", "--port", _port, "--image", _image, "--nanoff", nanoff, .. options]);

    private string MockNanoff(string then = "")
    {
        if (OperatingSystem.IsWindows())
        {
            throw new SkipException("The mock is a POSIX shell script.");
        }

        // A child process writes the executable: one that this process had open could be busy in another test's fork.
        string script = _folder.Write(
            "script", $"#!/bin/sh\n{{ printf '%s|' \"$@\"; echo; }} >> '{_folder.PathOf("calls")}'\n{then}\n");
        using Process install = Process.Start("install", ["-m", "700", script, _folder.PathOf("nanoff")]);
        install.WaitForExit();
        return _folder.PathOf("nanoff");
    }
}
