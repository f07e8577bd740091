using System.IO.Ports;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>A serial port. One read is always pending and never cancelled, because cancelling can lose bytes.</summary>
internal sealed class SerialLine : ILine
{
    private static readonly TimeSpan TimeToWrite = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TimeToClose = TimeSpan.FromSeconds(0.5);

    private readonly SerialPort _port;
    private readonly PortLock? _portLock;
    private readonly Stream _stream;
    private readonly byte[] _incoming = new byte[16384];
    private ReadOnlyMemory<byte> _unread;
    private Task<int>? _reading;
    private Task _writing = Task.CompletedTask;
    private BoardException? _loss;

    private SerialLine(SerialPort port, PortLock? portLock)
    {
        _port = port;
        _portLock = portLock;
        _stream = port.BaseStream;
        Name = port.PortName;
    }

    public string Name { get; }

    public static SerialLine Open(string name)
    {
        PortLock? portLock = Posix.IsAvailable ? PortLock.Take(name) : null;

        // macOS sets rates this high by a call meant for serial drivers, and a pseudo-terminal has no rate anyway.
        bool isMacPseudoTerminal = OperatingSystem.IsMacOS() && name.StartsWith("/dev/ttys", StringComparison.Ordinal);
        var port = new SerialPort { BaudRate = isMacPseudoTerminal ? 115200 : Frame.BaudRate, ReadBufferSize = 65536 };
        try
        {
            port.PortName = name;
            port.Open();
            port.DiscardInBuffer();
            return new SerialLine(port, portLock);
        }
        catch (Exception exception) when (IsPortFailure(exception))
        {
            port.Dispose();
            portLock?.Dispose();
            throw exception switch
            {
                UnauthorizedAccessException => PortAdvice.Busy(name),
                FileNotFoundException => PortAdvice.Missing(name),
                _ => PortAdvice.Unusable(name, exception.Message),
            };
        }
    }

    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        if (_unread.IsEmpty)
        {
            Guard(() => Receive(timeout));
        }

        int count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        byte[] copy = bytes.ToArray();
        Guard(() =>
        {
            if (!_writing.Wait(TimeToWrite))
            {
                throw _loss =
                    new BoardException($"{Name} takes no more data. Unplug the adapter and plug it in again.");
            }

            _writing = _stream.WriteAsync(copy, 0, copy.Length);
        });
    }

    public void Dispose()
    {
        // Closing waits for unsent bytes to leave, which on a dead port is for ever.
        var closing = new Thread(Close) { IsBackground = true };
        closing.Start();
        closing.Join(TimeToClose);
        _portLock?.Dispose();
    }

    private static bool IsPortFailure(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException
            or AggregateException or OperationCanceledException;

    private void Receive(TimeSpan timeout)
    {
        _reading ??= _stream.ReadAsync(_incoming, 0, _incoming.Length);
        if (_reading.Wait((int)Math.Ceiling(timeout.TotalMilliseconds)))
        {
            // A copy, because the next read fills the same buffer.
            _unread = _incoming.AsSpan(0, _reading.Result).ToArray();
            _reading = _stream.ReadAsync(_incoming, 0, _incoming.Length);
        }
    }

    private void Guard(Action useThePort)
    {
        try
        {
            if (_loss is null)
            {
                useThePort();
                return;
            }
        }
        catch (Exception exception) when (IsPortFailure(exception))
        {
            _loss ??= new BoardException($"{Name} is gone: it was unplugged, or its virtual board has ended.");
        }

        throw _loss;
    }

    private void Close()
    {
        try
        {
            _port.Dispose();
        }
        catch (Exception exception) when (IsPortFailure(exception))
        {
            // An unplugged port cannot be drained; it is closed all the same.
        }
    }
}
