using System.Diagnostics;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>
/// Requests and replies over a line that may lose, damage and repeat frames. A request is sent again under the same
/// sequence number until its reply comes. For one thread.
/// </summary>
internal sealed class BoardClient(ILine line, CancellationToken cancellation) : IDisposable
{
    /// <summary>Short enough to report a silent port within five seconds.</summary>
    public static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(2.5);

    private const int MinAttempts = 4;
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan BusySlice = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan Stall = TimeSpan.FromMicroseconds(Frame.StallMicros);

    private readonly FrameReader _reader = new();
    private readonly int[] _words = new int[Frame.MaxWords];
    private readonly byte[] _bytes = new byte[Frame.MaxBytes];

    // A random start keeps a late reply to the port's last client from passing for a reply to this one.
    private int _sequence = Random.Shared.Next(0x10000);
    private long _lastByteAt;
    private bool _hasHeardBytes;
    private bool _hasHeardBoard;
    private bool _isSilent;

    public string PortName => line.Name;

    public TimeSpan Patience { get; set; } = DefaultPatience;

    /// <summary>
    /// The wait before repeating a request that has the board check, save or set up gains. Repeats that came sooner
    /// would queue up on a slow chip, and each would be carried out again.
    /// </summary>
    public TimeSpan SlowRetry { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>Takes every frame that is not the reply being waited for, in the order of arrival.</summary>
    public Action<Reply>? Unasked { get; set; }

    /// <summary>Runs every few milliseconds of any wait. It may <see cref="Send"/>, but not wait itself.</summary>
    public Action? WhileWaiting { get; set; }

    public int Retries { get; private set; }

    public int DamagedFrames => _reader.Damaged;

    /// <summary>Sends once, and returns the sequence number that a reply would bear.</summary>
    public int Send(Message message, params ReadOnlySpan<int> payload)
    {
        _sequence = (_sequence + 1) & 0xFFFF;
        Transmit(message, _sequence, payload);
        return _sequence;
    }

    public Reply Request(Message message, params ReadOnlySpan<int> payload) =>
        Exchange(message, payload, Patience, cancellation) ?? throw Silence();

    /// <summary>
    /// A request for leaving the board in order: it goes out even after Ctrl-C, and returns null if the line is dead.
    /// </summary>
    public Reply? TryRequest(Message message, params ReadOnlySpan<int> payload)
    {
        try
        {
            return Exchange(message, payload, _isSilent ? TimeSpan.Zero : Patience, CancellationToken.None);
        }
        catch (BoardException)
        {
            return null;
        }
    }

    /// <summary>
    /// Hands frames to <see cref="Unasked"/> until the time is over or <paramref name="isDone"/> holds.
    /// </summary>
    public void Listen(TimeSpan time, Func<bool>? isDone = null)
    {
        long start = Stopwatch.GetTimestamp();
        while (isDone?.Invoke() != true && Receive(start, time, cancellation) is { } frame)
        {
            Unasked?.Invoke(frame);
        }
    }

    public BoardStatus GetStatus() => BoardStatus.From(Request(Message.GetStatus))
        ?? throw new BoardException($"The board on {PortName} sends no whole status. Flash it again.");

    /// <summary>Gives the board up, so that what is still sent to it is not waited for long, and says why.</summary>
    public BoardException Silence()
    {
        _isSilent = true;
        return new BoardException(DescribeSilence());
    }

    public void Dispose() => line.Dispose();

    private static bool IsSlow(Message request) =>
        request is Message.StoreGains or Message.BeginTest or Message.EndTest or Message.ZeroEncoders;

    private static Message ReplyTo(Message request) => request switch
    {
        Message.GetStatus => Message.Status,
        Message.ReadGains => Message.GainsWords,
        Message.TestStep => Message.TestResult,
        _ => Message.Answer,
    };

    private Reply? Exchange(Message message, ReadOnlySpan<int> payload, TimeSpan patience, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        long start = Stopwatch.GetTimestamp();
        int asked = Send(message, payload);
        for (int attempt = 1; ; attempt++)
        {
            long sentAt = Stopwatch.GetTimestamp();
            TimeSpan wait = IsSlow(message) && !_isSilent ? SlowRetry
                : FirstRetry * attempt < LongestRetry ? FirstRetry * attempt
                : LongestRetry;
            while (Receive(sentAt, wait, token) is { } frame)
            {
                // Telemetry is numbered by its tick, so the sequence alone does not make a frame the reply.
                if (frame.Sequence == asked && (frame.Message == Message.Answer || frame.Message == ReplyTo(message)))
                {
                    return frame;
                }

                Unasked?.Invoke(frame);
            }

            // Counting attempts too keeps a pause of this process from being blamed on the board.
            if (attempt >= MinAttempts && Stopwatch.GetElapsedTime(start) >= patience)
            {
                _isSilent = true;
                return null;
            }

            Retries++;
            Transmit(message, asked, payload);
        }
    }

    private void Transmit(Message message, int number, ReadOnlySpan<int> payload)
    {
        payload.CopyTo(_words.AsSpan(Frame.Payload, Frame.MaxPayloadWords));
        Frame.Encode(message, number, _words, payload.Length, _bytes, 0);
        line.Write(_bytes.AsSpan(0, Frame.ByteCount(payload.Length)));
    }

    /// <summary>
    /// The next frame from the board, or null once <paramref name="time"/> has passed since the start.
    /// </summary>
    private Reply? Receive(long start, TimeSpan time, CancellationToken token)
    {
        bool isStalled = false;
        while (true)
        {
            token.ThrowIfCancellationRequested();
            WhileWaiting?.Invoke();
            TimeSpan left = time - Stopwatch.GetElapsedTime(start);
            if (left <= TimeSpan.Zero)
            {
                return null;
            }

            while (_reader.TryRead(isStalled))
            {
                // A line that echoes brings back requests.
                if (_reader.Message >= Message.Answer)
                {
                    return TakeFrame();
                }
            }

            TimeSpan slice = WhileWaiting is null ? Stall : BusySlice;
            isStalled = !Fill(left < slice ? left : slice) && Stopwatch.GetElapsedTime(_lastByteAt) > Stall;
        }
    }

    private bool Fill(TimeSpan timeout)
    {
        int room = _reader.MakeRoom();
        int count = line.Read(_reader.Buffer.AsSpan(_reader.End, room), timeout);
        if (count > 0)
        {
            _reader.End += count;
            _lastByteAt = Stopwatch.GetTimestamp();
            _hasHeardBytes = true;
        }

        return count > 0;
    }

    private Reply TakeFrame()
    {
        if (_reader.Version != Frame.ProtocolVersion)
        {
            throw new BoardException(
                $"The board on {PortName} speaks version {_reader.Version} of the link, and this tool version "
                + $"{Frame.ProtocolVersion}. Use the firmware and the tool of one release.");
        }

        (_hasHeardBoard, _isSilent) = (true, false);
        int[] payload = _reader.Words.AsSpan(Frame.Payload, _reader.PayloadWords).ToArray();
        return new Reply(_reader.Message, _reader.Sequence, payload);
    }

    private string DescribeSilence() =>
        _hasHeardBoard ? $"The board on {PortName} has stopped answering. Check its power and the cable."
        : _hasHeardBytes ? $"No board answers on {PortName}: data comes from it, but not from this firmware. "
            + $"Is it the link's adapter, rather than the board's own USB port?\n{PortAdvice.Choices()}"
        : $"No board answers on {PortName}: the port is silent. Check that the board has power and is flashed, and "
            + $"that the adapter's TX goes to the link's RX and its RX to the link's TX.\n{PortAdvice.Choices()}";
}
