using System.Runtime.InteropServices;
using RiskLqr.Firmware;

namespace RiskLqr.BoardLink;

/// <summary>
/// A serial port of the PC as a virtual board's UART to an autopilot. Like that UART it never waits, and a line that
/// has gone is only silent.
/// </summary>
internal sealed class AutopilotSerialPort : ILinkPort, IDisposable
{
    private readonly PortLock _lock;
    private int _file;

    /// <exception cref="BoardException">The port cannot be used.</exception>
    public AutopilotSerialPort(string name)
    {
        Name = name;
        _lock = PortLock.Take(name);
        _file = Posix.Open(name, Posix.TerminalFlags);
        if (_file < 0 || !TrySetUp(baudRate: null))
        {
            string cause = Marshal.GetLastPInvokeErrorMessage();
            Dispose();
            throw PortAdvice.Unusable(name, cause);
        }
    }

    public string Name { get; }

    public bool HasHungUp => Posix.HasHungUp(_file);

    /// <summary>Makes the line raw, and sets its rate if one is given.</summary>
    public bool TrySetUp(int? baudRate)
    {
        Span<byte> termios = stackalloc byte[Posix.TermiosBytes];
        if (Posix.GetAttributes(_file, termios) != 0)
        {
            return false;
        }

        Posix.MakeRaw(termios);
        return (baudRate is null || Posix.SetSpeed(termios, (nuint)baudRate) == 0)
            && Posix.SetAttributes(_file, when: 0, termios) == 0;
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        // A terminal may give less than it holds.
        int total = 0;
        while (total < count && Posix.Read(_file, buffer.AsSpan(offset + total), count - total) is > 0 and var read)
        {
            total += (int)read;
        }

        return total;
    }

    public int Write(byte[] buffer, int offset, int count) =>
        (int)Math.Max(0, Posix.Write(_file, buffer.AsSpan(offset, count), count));

    public void Dispose()
    {
        _ = Posix.Close(_file);
        _file = -1;
        _lock.Dispose();
    }
}
