using System.ComponentModel;
using System.IO.Ports;
using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>What to tell someone whose serial port cannot be used.</summary>
internal static class PortAdvice
{
    private const int MaxPortsListed = 12;

    public static BoardException Missing(string name) =>
        Refusal($"There is no port {name}. Is the adapter plugged in?");

    public static BoardException Busy(string name) =>
        Refusal($"{name} is busy: another program has it open. End that one (a risklqr run, a serial monitor) first.");

    public static BoardException Denied(string name) => Refusal(
        $"Permission to open {name} is denied."
        + (OperatingSystem.IsLinux()
            ? " Join the group that owns it, usually dialout (sudo usermod -aG dialout $USER), and log in again."
            : ""));

    public static BoardException Unusable(string name, string cause) =>
        Refusal($"{name} cannot be used as a serial port: {cause.TrimEnd('.')}.");

    /// <summary>The ports that there are, and what to do without a board. Opens none of them.</summary>
    public static string Choices()
    {
        // A PC lists dozens of built-in ttyS ports, and the adapter is hardly ever among them.
        string[] names =
        [
            .. PortNames()
                .OrderBy(name => name.StartsWith("/dev/ttyS", StringComparison.Ordinal))
                .ThenBy(name => name.Length)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
        string more = names.Length > MaxPortsListed ? $" and {names.Length - MaxPortsListed} more" : "";
        string list = names.Length == 0 ? "none found" : string.Join(", ", names.Take(MaxPortsListed)) + more;
        return $"Serial ports: {list}. With no hardware, start 'risklqr board' or {Remedy.UseVirtualBoard}.";
    }

    private static BoardException Refusal(string cause) => new($"{cause}\n{Choices()}");

    private static string[] PortNames()
    {
        try
        {
            return SerialPort.GetPortNames();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or Win32Exception)
        {
            return [];
        }
    }
}
