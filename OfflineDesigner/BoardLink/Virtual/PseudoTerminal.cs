using System.Runtime.InteropServices;
using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>
/// A serial port for any program to open, with the board at its other end. What nobody reads fills the kernel's
/// small buffer, after which writes take nothing.
/// </summary>
internal sealed class PseudoTerminal : IBoardPort, IDisposable
{
    private int _master = -1;

    /// <summary>Held open, so that the line keeps its raw mode and does not hang up when a client leaves.</summary>
    private int _slave = -1;

    public PseudoTerminal()
    {
        Span<byte> name = stackalloc byte[128];
        Span<byte> termios = stackalloc byte[Posix.TermiosBytes];
        _master = Posix.OpenPseudoTerminal(Posix.TerminalFlags);
        Require(_master >= 0 && Posix.GrantPseudoTerminal(_master) == 0 && Posix.UnlockPseudoTerminal(_master) == 0
            && Posix.NamePseudoTerminal(_master, name, name.Length) == 0);
        Name = Encoding.UTF8.GetString(name[..name.IndexOf((byte)0)]);
        _slave = Posix.Open(Name, Posix.TerminalFlags);
        Require(_slave >= 0 && Posix.GetAttributes(_slave, termios) == 0);
        Posix.MakeRaw(termios);
        Require(Posix.SetAttributes(_slave, when: 0, termios) == 0);
    }

    public static bool IsAvailable => Posix.IsAvailable;

    public string Name { get; }

    public int Read(byte[] buffer, int offset, int count) =>
        (int)Math.Max(0, Posix.Read(_master, buffer.AsSpan(offset, count), count));

    public int Write(byte[] buffer, int offset, int count) =>
        (int)Math.Max(0, Posix.Write(_master, buffer.AsSpan(offset, count), count));

    public void Wait(int milliseconds, bool forRoom)
    {
        // A client that is killed leaves the port in exclusive mode, which would shut out every later one.
        _ = Posix.Control(_slave, Posix.EndExclusiveUse);
        var request = new Posix.PollRequest
        {
            File = _master,
            Wanted = (short)(Posix.Readable | (forRoom ? Posix.Writable : 0)),
        };
        _ = Posix.Poll(ref request, 1, milliseconds);
    }

    public void Dispose()
    {
        _ = Posix.Close(_slave);
        _ = Posix.Close(_master);
        (_master, _slave) = (-1, -1);
    }

    private void Require(bool succeeded)
    {
        if (!succeeded)
        {
            string cause = Marshal.GetLastPInvokeErrorMessage();
            Dispose();
            throw new BoardException(
                $"Cannot open a pseudo-terminal: {cause}. Let other commands {Remedy.UseVirtualBoard}.");
        }
    }
}
