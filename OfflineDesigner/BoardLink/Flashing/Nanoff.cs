using System.ComponentModel;
using System.Diagnostics;
using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>nanoFramework's official flasher, run as a program with no shell in between.</summary>
internal static class Nanoff
{
    // Version 3 has another command line.
    private const string Install = "dotnet tool install --global nanoff --version 2.5.162";

    /// <summary>The named program, or else the installed one; null if there is none.</summary>
    public static string? Find(string? named)
    {
        if (named is not null)
        {
            return File.Exists(named) ? Path.GetFullPath(named) : null;
        }

        string[] folders =
        [
            .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
            Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".dotnet", "tools"),
        ];
        return folders
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff"))
            .FirstOrDefault(File.Exists);
    }

    public static string Missing(string? named) =>
        (named is null ? "nanoff is not installed." : $"There is no nanoff at {named}.") + $" Get it with '{Install}'.";

    /// <summary>The call as one would type it into this system's shell (PowerShell, on Windows).</summary>
    public static string CommandLine(string program, IEnumerable<string> arguments) =>
        Format.Printable(string.Join(' ', arguments.Prepend(program).Select(Quoted)));

    /// <summary>Runs it to its end and returns its exit code.</summary>
    /// <param name="readLine">
    /// Takes each line that it prints. Without this it keeps the terminal, which it needs in order to install a
    /// runtime: it then moves the cursor, and that fails on a pipe.
    /// </param>
    public static int Run(string program, string[] arguments, Action<string>? readLine, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using Process process =
            Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = readLine is not null });
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            while (readLine is not null && process.StandardOutput.ReadLine() is { } line)
            {
                readLine(line);
            }

            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode;
    }

    private static Process Start(ProcessStartInfo start)
    {
        // It is built for an older .NET than the one that is known to be here.
        start.Environment.TryAdd("DOTNET_ROLL_FORWARD", "Major");
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new ImpossibleJobException($"{exception.Message} Get a working nanoff with '{Install}'.");
        }
    }

    private static string Quoted(string word)
    {
        string plain = OperatingSystem.IsWindows() ? @"-_./:\" : "-_./:";
        string quote = OperatingSystem.IsWindows() ? "''" : @"'\''";
        return word.All(letter => char.IsAsciiLetterOrDigit(letter) || plain.Contains(letter))
            ? word
            : $"'{word.Replace("'", quote, StringComparison.Ordinal)}'";
    }
}
