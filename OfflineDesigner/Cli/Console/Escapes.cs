using System.Runtime.InteropServices;

namespace RiskLqr.Cli;

/// <summary>The ANSI sequences that move the cursor, which a Windows console obeys only when asked to.</summary>
internal static class Escapes
{
    private const int StandardError = -12;
    private const int VirtualTerminalProcessing = 4;

    /// <summary>Whether the screen that shows Error now obeys them.</summary>
    public static bool TryEnable() => OperatingSystem.IsWindows()
        ? GetConsoleMode(GetStdHandle(StandardError), out int mode)
            && SetConsoleMode(GetStdHandle(StandardError), mode | VirtualTerminalProcessing)
        : Environment.GetEnvironmentVariable("TERM") is not (null or "" or "dumb");

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int stream);

    [DllImport("kernel32")]
    private static extern bool GetConsoleMode(nint console, out int mode);

    [DllImport("kernel32")]
    private static extern bool SetConsoleMode(nint console, int mode);
}
