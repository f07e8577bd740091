using System.Diagnostics;
using System.Text;

namespace RiskLqr.Cli.Tests;

/// <summary>`flash` against a shell script in nanoff's place, which notes its arguments and opens no port.</summary>
public sealed class FlashTests : IDisposable
{
    private const string Mscorlib = "  mscorlib v100.5.0.24, checksum 0x549C78E0";
    private const string Pwm = "  System.Device.Pwm v100.1.0.4, checksum 0xABF532C3";

    private readonly ScratchFolder _folder = new();
    private readonly string _image;
    private readonly string _port;

    public FlashTests()
    {
        _image = _folder.PathOf("robot.bin");
        File.WriteAllBytes(
            _image,
            [.. Assembly(null, 0x549C78E0), .. Assembly("System.Device.Pwm", 0xABF532C3), .. Assembly("Firmware", 0)]);
        _port = _folder.PathOf("port");
    }

    private string[] Calls => File.Exists(_folder.PathOf("calls")) ? File.ReadAllLines(_folder.PathOf("calls")) : [];

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void Installs_the_runtime_then_deploys_to_the_address_that_the_board_names()
    {
        ToolRun run = Flash(MockNanoff(Board("ESP32_REV3", Mscorlib, Pwm)), "--target", "ESP32_REV3").Succeeded();

        Assert.Equal(
            [
                $"--update|--target|ESP32_REV3|--serialport|{_port}|",
                $"--nanodevice|--devicedetails|--serialport|{_port}|",
                $"--nanodevice|--deploy|--serialport|{_port}|--image|{_image}|",
            ],
            Calls);
        Assert.StartsWith("Flashed. The runtime ESP32_REV3 has", run.Output, StringComparison.Ordinal);
        Assert.Contains("risklqr status", run.Output, StringComparison.Ordinal);
        Assert.Contains("160 MHz", run.Error, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("ESP32_REV3", "ESP32_REV0")]
    [InlineData("ESP32_PSRAM_XTAL26_REV0", "ESP32_PSRAM_XTAL26_REV0")]
    [InlineData("ESP32_S3_QUAD", "ESP32_S3_QUAD")]
    public void Installs_a_runtime_at_240_mhz_that_suits_the_chip(string suggested, string installed)
    {
        Flash(MockNanoff(Board(suggested, Mscorlib, Pwm))).Succeeded();

        Assert.Equal($"--identifyfirmware|--platform|esp32|--serialport|{_port}|", Calls[0]);
        Assert.Equal($"--update|--target|{installed}|--serialport|{_port}|", Calls[1]);
    }

    [SkippableFact]
    public void Writes_nothing_to_another_chip()
    {
        Flash(MockNanoff(Board("ESP32_C3", Mscorlib, Pwm))).Refused(1, "another chip");

        Assert.Single(Calls);
    }

    [SkippableTheory]
    [InlineData("mscorlib: the image needs 0x549C78E0, and the runtime has 0x0BADF00D (v100.22.0.4)",
        "  mscorlib v100.22.0.4, checksum 0x0BADF00D", Pwm)]
    [InlineData("System.Device.Pwm: the image needs 0xABF532C3, and the runtime has none", Mscorlib)]
    public void An_image_that_would_not_start_is_not_deployed(string phrase, params string[] natives)
    {
        ToolRun run = Flash(MockNanoff(Board("ESP32_REV0", natives))).Refused(1, phrase, "--runtime-version 1.17.0");

        Assert.Empty(run.Output);
        Assert.DoesNotContain(Calls, call => call.Contains("--deploy|", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void Does_not_say_flashed_when_it_could_not_compare()
    {
        ToolRun run = Flash(MockNanoff("[ \"$2\" != --devicedetails ]")).Succeeded();

        Assert.DoesNotContain("Flashed", run.Output, StringComparison.Ordinal);
        Assert.Contains("was not compared", run.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Refuses_an_image_that_is_cut_short()
    {
        File.WriteAllBytes(_image, File.ReadAllBytes(_image)[..^20]);

        Flash(MockNanoff()).Refused(2, "cut short");
        Assert.Empty(Calls);
    }

    [SkippableFact]
    public void Erases_and_pins_the_runtime_only_when_asked()
    {
        Flash(MockNanoff(), "--erase", "--runtime-version", "1.17.0.1").Succeeded();

        Assert.Equal($"--update|--platform|esp32|--serialport|{_port}|--fwversion|1.17.0.1|--masserase|", Calls[1]);
    }

    [SkippableFact]
    public void Can_deploy_alone()
    {
        Flash(MockNanoff(), "--skip-runtime").Succeeded();

        Assert.Equal(["--devicedetails", "--deploy"], Calls.Select(call => call.Split('|')[1]));
    }

    [SkippableFact]
    public void Deploys_nothing_after_the_runtime_failed()
    {
        Flash(MockNanoff("exit 160")).Refused(1, "exit code 160", "install the runtime", "BOOT");

        Assert.StartsWith("--update|", Calls[^1], StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_failed_deployment_is_a_failure() =>
        Flash(MockNanoff("[ \"$1\" = --update ]")).Refused(1, "deploy the image", "--skip-runtime");

    [SkippableFact]
    public void A_dry_run_runs_nothing_and_prints_lines_that_a_shell_reads_as_the_same_calls()
    {
        string nanoff = MockNanoff();
        string awkward = _folder.PathOf("it's $HOME; a.bin");
        File.Copy(_image, awkward);
        string[] args = ["flash", "--port", _port, "--image", awkward, "--nanoff", nanoff];

        string printed = ToolRun.Of([.. args, "--dry-run"]).Succeeded().Output;
        Assert.Empty(Calls);

        ToolRun.Of(args).Succeeded();
        using Process shell = Process.Start("/bin/sh", ["-c", printed]);
        shell.WaitForExit();
        Assert.Equal(Calls[..4], Calls[4..]);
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
        Assert.EndsWith("/Firmware/Image/bin/Release/RiskLqr.Esp32.bin|", Calls[^1], StringComparison.Ordinal);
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

    /// <summary>An assembly's header and string table. mscorlib's name is not in its own table.</summary>
    private static byte[] Assembly(string? name, uint checksum)
    {
        const int HeaderBytes = 124;
        byte[] bytes = [.. "NFMRK1"u8, .. new byte[HeaderBytes - 5], .. Encoding.UTF8.GetBytes(name + "\0")];
        BitConverter.TryWriteBytes(bytes.AsSpan(20), checksum);
        BitConverter.TryWriteBytes(bytes.AsSpan(36), (ushort)(name is null ? 0xFCD2 : 1));
        BitConverter.TryWriteBytes(bytes.AsSpan(84), HeaderBytes);
        BitConverter.TryWriteBytes(bytes.AsSpan(100), bytes.Length);
        return [.. bytes, .. new byte[-bytes.Length & 3]];
    }

    /// <summary>Answers in the form of nanoff 2.5, whose list of loaded assemblies has no checksums.</summary>
    private static string Board(string target, params string[] natives) => $"""
        case "$*" in
        --identifyfirmware*) echo "Target '{target}' best matches the device characteristics." ;;
        *--devicedetails*) printf '%s\r\n' '  Target:   {target}' 'Assemblies:' '  System.Device.Pwm, 1.1.23.0' \
            'Native Assemblies:' '{string.Join("' '", natives)}' ;;
        esac
        """;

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
