using RiskLqr.Firmware;

namespace RiskLqr.BoardLink;

/// <summary>Both ends of a line within this process. Like a real one, it holds only so much.</summary>
internal sealed class MemoryLine : ILine, IBoardPort
{
    private const int Capacity = 16384;

    private readonly object _gate = new();
    private readonly Queue<byte> _toBoard = new(Capacity);
    private readonly Queue<byte> _toHost = new(Capacity);

    public string Name => "virtual";

    /// <summary>What ends with the line: the board behind it.</summary>
    public IDisposable? Owned { get; set; }

    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        lock (_gate)
        {
            if (_toHost.Count == 0)
            {
                Monitor.Wait(_gate, (int)Math.Ceiling(timeout.TotalMilliseconds));
            }

            return Take(_toHost, buffer);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes) => Put(_toBoard, bytes);

    public void Dispose() => Owned?.Dispose();

    int ILinkPort.Read(byte[] buffer, int offset, int count) => Take(_toBoard, buffer.AsSpan(offset, count));

    int ILinkPort.Write(byte[] buffer, int offset, int count) => Put(_toHost, buffer.AsSpan(offset, count));

    void IBoardPort.Wait(int milliseconds, bool forRoom)
    {
        lock (_gate)
        {
            if (_toBoard.Count == 0 && !(forRoom && _toHost.Count < Capacity))
            {
                Monitor.Wait(_gate, milliseconds);
            }
        }
    }

    private int Put(Queue<byte> queue, ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            // All or nothing: a reader gives up on half a frame if a busy PC keeps the writer from the other half.
            int count = queue.Count < Capacity ? bytes.Length : 0;
            foreach (byte value in bytes[..count])
            {
                queue.Enqueue(value);
            }

            return Announce(count);
        }
    }

    private int Take(Queue<byte> queue, Span<byte> buffer)
    {
        lock (_gate)
        {
            int count = Math.Min(buffer.Length, queue.Count);
            for (int i = 0; i < count; i++)
            {
                buffer[i] = queue.Dequeue();
            }

            return Announce(count);
        }
    }

    private int Announce(int count)
    {
        if (count > 0)
        {
            Monitor.PulseAll(_gate);
        }

        return count;
    }
}
