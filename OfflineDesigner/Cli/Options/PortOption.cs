using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>--port, and the line that it names.</summary>
internal static class PortOption
{
    public const string Virtual = "virtual";

    public static Option<string> Create(string more = "") => new("--port")
    {
        Description = "The link's serial port, such as /dev/ttyUSB1 or COM4; "
            + $"or '{Virtual}' for a board in this process.{more}",
        HelpName = "P",
    };

    /// <param name="virtualOnly">The command's flags that mean nothing to a board on a serial port.</param>
    public static bool IsVirtual(ParseResult parsed, string? port, params Option[] virtualOnly)
    {
        if (string.IsNullOrWhiteSpace(port))
        {
            throw new MalformedInputException($"Name the board's serial port with --port.\n{PortAdvice.Choices()}");
        }

        if (port != Virtual && virtualOnly.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } stray)
        {
            throw new MalformedInputException(
                $"{stray.Name} goes with --port {Virtual}. A board on a pseudo-terminal is set up by 'risklqr board'.");
        }

        return port == Virtual;
    }

    /// <param name="setup">Null to open the serial port.</param>
    public static BoardClient Connect(string port, VirtualSetup? setup, CancellationToken cancellation) =>
        new(setup is null ? SerialLine.Open(port) : VirtualBoard.InProcess(setup), cancellation);
}
