using System.Runtime.InteropServices;

namespace RiskLqr.BoardLink;

/// <summary>
/// Keeps two clients off one port on Linux and macOS. SerialPort's own exclusion does not bind root, and reports
/// every cause as "access denied". The lock is flock's, which serial monitors use too and which dies with its process.
/// </summary>
internal sealed class PortLock : IDisposable
{
    private readonly int _file;

    private PortLock(int file) => _file = file;

    public static PortLock Take(string name)
    {
        int file = Posix.Open(name, Posix.TerminalFlags);
        if (file < 0)
        {
            throw Marshal.GetLastPInvokeError() switch
            {
                Posix.NoSuchFile => PortAdvice.Missing(name),
                Posix.PermissionDenied => PortAdvice.Denied(name),
                Posix.Busy => PortAdvice.Busy(name),
                int error => PortAdvice.Unusable(name, Marshal.GetPInvokeErrorMessage(error)),
            };
        }

        bool isTerminal = Posix.IsTerminal(file) == 1;
        if (isTerminal && Posix.Lock(file, Posix.LockAtOnce) == 0)
        {
            return new PortLock(file);
        }

        _ = Posix.Close(file);
        throw isTerminal ? PortAdvice.Busy(name) : PortAdvice.Unusable(name, "it is not a serial device");
    }

    public void Dispose()
    {
        // Closing alone would leave the lock with a child process that is just being started.
        _ = Posix.Lock(_file, Posix.Unlock);
        _ = Posix.Close(_file);
    }
}
