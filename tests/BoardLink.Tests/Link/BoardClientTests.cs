using RiskLqr.Shared;

namespace RiskLqr.BoardLink.Tests;

public class BoardClientTests
{
    [Fact]
    public void A_request_is_repeated_under_its_own_number_until_it_is_answered()
    {
        var numbers = new List<int>();
        using BoardClient client = Client((_, number) =>
        {
            numbers.Add(number);
            return numbers.Count < 3 ? [] : Encode(Message.Answer, number, (int)Outcome.NotArmed, 0, 0);
        });

        Assert.Equal(Outcome.NotArmed, client.Request(Message.KeepAlive, 1).Outcome);

        Assert.Single(numbers.Distinct());
        Assert.Equal(numbers.Count - 1, client.Retries);
    }

    [Fact]
    public void Echoes_old_answers_and_telemetry_with_the_same_number_are_not_the_reply()
    {
        using BoardClient client = Client((request, number) =>
        [
            .. request,
            .. Encode(Message.Answer, number - 1, (int)Outcome.Done, 0, 0),
            .. Encode(Message.Telemetry, number, 0, 0, 0),
            .. Encode(Message.Answer, number, (int)Outcome.Blocked, 0, 0),
        ]);
        var others = new List<Message>();
        client.Unasked = frame => others.Add(frame.Message);

        Assert.Equal(Outcome.Blocked, client.Request(Message.Arm, 1, 2).Outcome);

        Assert.Equal([Message.Answer, Message.Telemetry], others);
    }

    [Fact]
    public void Another_program_on_the_line_is_told_from_silence()
    {
        using BoardClient client = Client((_, _) => "rst:0x1 (POWERON_RESET)\r\n"u8.ToArray());

        Assert.Contains("not from this firmware", Assert.Throws<BoardException>(client.GetStatus).Message);
    }

    [Fact]
    public void Another_version_of_the_link_is_named()
    {
        using BoardClient client = Client((_, number) =>
        {
            int[] words = Words.FromBytes(Encode(Message.Answer, number, (int)Outcome.WrongVersion, 2, 0));
            words[0] += 1 << 16;
            words[^1] = Crc32.Of(words, words.Length - 1);
            return Words.ToBytes(words);
        });

        Assert.Contains("version 2", Assert.Throws<BoardException>(client.GetStatus).Message);
    }

    [Theory]
    [InlineData(-1, false)]
    [InlineData(0, true)]
    [InlineData(5, true)]
    public void A_status_may_be_longer_than_this_tool_knows_but_not_shorter(int extraWords, bool isTaken)
    {
        const int WordsOfFirstFirmware = 18;
        using BoardClient client =
            Client((_, number) => Encode(Message.Status, number, new int[WordsOfFirstFirmware + extraWords]));

        Assert.Equal(isTaken, Record.Exception(client.GetStatus) is null);
    }

    [Fact]
    public void Every_reason_has_a_name_of_its_own_that_never_changes() => Assert.Equal(
        "link-loss, stale-sensor, stuck-sensor, implausible-sensor, state-limit, overruns, emergency-stop, exception, "
        + "fault-latched, no-gains, settling, measuring-timing, too-slow, restart-needed, hardware-failed, "
        + "test-running, switch-left-on, far-from-setpoint, sensor-starting, not-engaged, count-flickers, "
        + "counts-backwards, wrong-identity, transfer-failed, sensor-asleep, reading-invalid, autopilot-silent, "
        + "no-position, position-jump, autopilot-failsafe",
        BoardWords.List(Enum.GetValues<Reasons>().Where(one => one != Reasons.SensorDetails)
            .Aggregate((all, one) => all | one)));

    private static BoardClient Client(Func<byte[], int, byte[]> answer) =>
        new(new ScriptedLine(answer), CancellationToken.None) { Patience = TimeSpan.Zero };

    private static byte[] Encode(Message message, int number, params int[] payload)
    {
        int[] words = [0, 0, .. payload, 0];
        byte[] bytes = new byte[4 * words.Length];
        Frame.Encode(message, number, words, payload.Length, bytes, 0);
        return bytes;
    }

    /// <param name="answer">From a request's bytes and its sequence number to the bytes that come back.</param>
    private sealed class ScriptedLine(Func<byte[], int, byte[]> answer) : ILine
    {
        private readonly Queue<byte> _coming = new();

        public string Name => "scripted";

        public int Read(Span<byte> buffer, TimeSpan timeout)
        {
            int count = Math.Min(buffer.Length, _coming.Count);
            Thread.Sleep(count == 0 ? timeout : TimeSpan.Zero);
            for (int i = 0; i < count; i++)
            {
                buffer[i] = _coming.Dequeue();
            }

            return count;
        }

        public void Write(ReadOnlySpan<byte> bytes) =>
            Array.ForEach(answer(bytes.ToArray(), bytes[4] | (bytes[5] << 8)), _coming.Enqueue);

        public void Dispose() => _coming.Clear();
    }
}
