using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace RiskLqr.Cli.Tests;

/// <summary>One run of the tool, and what it printed.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    /// <summary>Runs the tool in this process. Give it full paths: tests share the current folder.</summary>
    public static ToolRun Of(params string[] args) => Of(args, TextReader.Null, CancellationToken.None);

    public static ToolRun Of(string[] args, TextReader input, CancellationToken cancellation)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(
            input, TextWriter.Synchronized(output), TextWriter.Synchronized(error), IsInteractive: false);
        int exitCode = Tool.Run(args, terminal, cancellation);
        return new ToolRun(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Runs the tool as a real process in a folder, with nothing on its standard input.</summary>
    public static ToolRun OfProcess(string folder, params string[] args) => OfProcess(StartInfo(folder, args));

    public static ToolRun OfProcess(ProcessStartInfo start)
    {
        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill();
            Assert.Fail("The tool did not end.");
        }

        return new ToolRun(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>How to start the tool with all three streams redirected, for tests that talk to it.</summary>
    public static ProcessStartInfo StartInfo(string folder, params string[] args)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        return new ProcessStartInfo(host, [typeof(Tool).Assembly.Location, .. args])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
    }

    /// <summary>Asserts exit code 0.</summary>
    public ToolRun Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts the exit code, and a deliberate message that holds each of the phrases.</summary>
    public ToolRun Refused(int exitCode, params string[] phrases)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}: {Error}");
        Assert.DoesNotContain("a fault in risklqr", Error, StringComparison.Ordinal);
        Assert.All(phrases, phrase => Assert.True(
            Error.Contains(phrase, StringComparison.Ordinal), $"\"{phrase}\" is not in: {Error}"));
        return this;
    }
}
