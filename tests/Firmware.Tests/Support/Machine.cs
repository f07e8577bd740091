namespace RiskLqr.Firmware.Tests;

/// <summary>A chip, its clock, its serial line and its flash, in memory. Its clock moves only when told.</summary>
internal sealed class Machine : IHardware, IHeap, IClock, ILinkPort, ISlotStorage
{
    private readonly Queue<byte> _arrived = new(1 << 16);

    public Chip Chip
    {
        get
        {
            OnChipRead();
            return field;
        }

        init;
    }

    public long Now { get; set; } = 1_234_567;

    public WatchedPins Pins { get; private set; } = null!;

    public int Restarts { get; private set; }

    public FrameReader Sent { get; } = new();

    public int Unread => _arrived.Count;

    public bool IsLineBlocked { get; set; }

    public byte[]?[] Slots { get; init; } = new byte[2][];

    /// <summary>From what a slot held and what is being saved, to what it holds afterwards.</summary>
    public Func<byte[], byte[], byte[]> Flash { get; set; } = (_, saved) => saved;

    /// <summary>This and the next two may throw.</summary>
    public Action OnClockRead { get; set; } = () => { };

    public Action OnChipRead { get; set; } = () => { };

    public Action OnSlotRead { get; set; } = () => { };

    public Action OnCollect { get; set; } = () => { };

    public void Arrive(ReadOnlySpan<byte> bytes)
    {
        foreach (byte each in bytes)
        {
            _arrived.Enqueue(each);
        }
    }

    public IPins Connect(Wiring wiring) => Pins = new WatchedPins(wiring, this);

    public void Restart() => Restarts++;

    public void Collect() => OnCollect();

    public long Micros()
    {
        OnClockRead();
        return Now;
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        int taken = Math.Min(count, _arrived.Count);
        for (int i = 0; i < taken; i++)
        {
            buffer[offset + i] = _arrived.Dequeue();
        }

        return taken;
    }

    public int Write(byte[] buffer, int offset, int count)
    {
        int taken = IsLineBlocked ? 0 : Math.Min(count, Sent.MakeRoom());
        Array.Copy(buffer, offset, Sent.Buffer, Sent.End, taken);
        Sent.End += taken;
        return taken;
    }

    public byte[]? Read(int slot)
    {
        OnSlotRead();
        return Slots[slot];
    }

    public void Write(int slot, byte[] bytes) => Slots[slot] = Flash(Slots[slot] ?? [], bytes);
}
