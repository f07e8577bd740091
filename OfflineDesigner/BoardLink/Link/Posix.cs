using System.Runtime.InteropServices;

namespace RiskLqr.BoardLink;

/// <summary>The calls of Linux's and macOS's C library that .NET does not wrap.</summary>
internal static partial class Posix
{
    public const int NoSuchFile = 2;
    public const int PermissionDenied = 13;
    public const int Busy = 16;
    public const int LockAtOnce = 2 | 4;
    public const int Unlock = 8;
    public const short Readable = 1;
    public const short Writable = 4;

    /// <summary>More than a struct termios takes on any system.</summary>
    public const int TermiosBytes = 256;

    private const string Library = "libc";

    public static bool IsAvailable => OperatingSystem.IsLinux() || OperatingSystem.IsMacOS();

    /// <summary>O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.</summary>
    public static int TerminalFlags =>
        OperatingSystem.IsLinux() ? 2 | 0x100 | 0x800 | 0x80000 : 2 | 0x20000 | 4 | 0x1000000;

    /// <summary>TIOCNXCL.</summary>
    public static nuint EndExclusiveUse => OperatingSystem.IsLinux() ? 0x540Du : 0x2000740Eu;

    /// <summary>
    /// Whether a pipe's reader or a terminal has gone. .NET's console streams hide that from their writers.
    /// </summary>
    public static bool HasHungUp(int file)
    {
        const short ErrorOrHangUp = 8 | 16;
        var request = new PollRequest { File = file, Wanted = Writable };
        return IsAvailable && Poll(ref request, 1, 0) > 0 && (request.Found & ErrorOrHangUp) != 0;
    }

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "close")]
    public static partial int Close(int file);

    [LibraryImport(Library, EntryPoint = "flock")]
    public static partial int Lock(int file, int operation);

    [LibraryImport(Library, EntryPoint = "isatty")]
    public static partial int IsTerminal(int file);

    [LibraryImport(Library, EntryPoint = "read")]
    public static partial nint Read(int file, Span<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "write")]
    public static partial nint Write(int file, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "poll")]
    public static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport(Library, EntryPoint = "ioctl")]
    public static partial int Control(int file, nuint request);

    [LibraryImport(Library, EntryPoint = "posix_openpt", SetLastError = true)]
    public static partial int OpenPseudoTerminal(int flags);

    [LibraryImport(Library, EntryPoint = "grantpt", SetLastError = true)]
    public static partial int GrantPseudoTerminal(int master);

    [LibraryImport(Library, EntryPoint = "unlockpt", SetLastError = true)]
    public static partial int UnlockPseudoTerminal(int master);

    [LibraryImport(Library, EntryPoint = "ptsname_r", SetLastError = true)]
    public static partial int NamePseudoTerminal(int master, Span<byte> name, nint capacity);

    [LibraryImport(Library, EntryPoint = "tcgetattr", SetLastError = true)]
    public static partial int GetAttributes(int file, Span<byte> termios);

    [LibraryImport(Library, EntryPoint = "cfmakeraw")]
    public static partial void MakeRaw(Span<byte> termios);

    [LibraryImport(Library, EntryPoint = "cfsetspeed", SetLastError = true)]
    public static partial int SetSpeed(Span<byte> termios, nuint baudRate);

    [LibraryImport(Library, EntryPoint = "tcsetattr", SetLastError = true)]
    public static partial int SetAttributes(int file, int when, ReadOnlySpan<byte> termios);

    [StructLayout(LayoutKind.Sequential)]
    public struct PollRequest
    {
        public int File;
        public short Wanted;
        public short Found;
    }
}
