using System.Diagnostics;
using RiskLqr.Compiler;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>Moves gains files to and from a board.</summary>
internal static class GainsTransfer
{
    private const int WordsPerFrame = Frame.MaxPayloadWords - 1;

    /// <summary>Fewer than a status has. A full frame costs several ticks' time, and could trip a run.</summary>
    private const int WordsPerFrameWhileArmed = 16;

    private static readonly TimeSpan TimeToBoot = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan TimeToReset = TimeSpan.FromMilliseconds(150);

    /// <summary>
    /// Stores the gains and proves it by reading them back. Returns whether the board had to restart.
    /// </summary>
    public static bool Store(BoardClient client, Gains gains)
    {
        Chip chip = client.GetStatus().Chip;
        Send(client, gains, chip);
        Require(client.Request(Message.StoreGains, gains.Crc), gains, chip);
        bool restarts = client.GetStatus().Blockers.HasFlag(Reasons.RestartNeeded);
        if (restarts)
        {
            Restart(client);
        }

        return Read(client, client.GetStatus()).AsSpan().SequenceEqual(gains.File)
            ? restarts
            : throw new BoardException(
                $"The board on {client.PortName} holds other gains than were sent. Do not arm it; upload them again.");
    }

    /// <summary>
    /// Fills the board's upload buffer, which changes nothing that is stored or running. From then on the board is
    /// allowed a millisecond for each word whenever it must go through the file.
    /// </summary>
    public static void Send(BoardClient client, Gains gains, Chip chip)
    {
        int[] file = gains.File;
        client.SlowRetry = TimeSpan.FromMilliseconds(Math.Max(client.SlowRetry.TotalMilliseconds, file.Length));
        Require(client.Request(Message.BeginUpload, file.Length), gains, chip);
        for (int offset = 0; offset < file.Length; offset += WordsPerFrame)
        {
            int count = Math.Min(WordsPerFrame, file.Length - offset);
            Require(client.Request(Message.UploadWords, [offset, .. file.AsSpan(offset, count)]), gains, chip);
        }
    }

    /// <summary>The words of the stored file; none if there is no file.</summary>
    public static int[] Read(BoardClient client, BoardStatus status)
    {
        int[] file = new int[Math.Clamp(status[StatusField.GainsWords], 0, GainsFormat.MaxWords)];
        int most = status.IsArmed ? WordsPerFrameWhileArmed : WordsPerFrame;
        for (int offset = 0; offset < file.Length; offset += most)
        {
            int count = Math.Min(most, file.Length - offset);
            Reply reply = client.Request(Message.ReadGains, offset, count);
            if (reply.Message != Message.GainsWords || reply.Payload.Length != count + 1 || reply.Payload[0] != offset)
            {
                throw new BoardException($"The board on {client.PortName} did not send back its gains. Try again.");
            }

            reply.Payload.AsSpan(1).CopyTo(file.AsSpan(offset));
        }

        return file;
    }

    /// <summary>
    /// Null for no file, and for one that the board may run but whose description this tool cannot read.
    /// </summary>
    public static GainsFile? TryOpen(int[] file)
    {
        try
        {
            return GainsFile.Open(Words.ToBytes(file));
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public static void Require(Reply reply, Gains gains, Chip chip)
    {
        if (reply.Outcome != Outcome.Done)
        {
            throw new BoardException($"The board refuses the gains. {BoardWords.Refusal(reply, gains, chip)}");
        }
    }

    private static void Restart(BoardClient client)
    {
        long start = Stopwatch.GetTimestamp();
        TimeSpan usual = client.Patience;
        client.Patience = TimeToBoot;
        try
        {
            // The status decides, not the answer: a repeated request meets a ticket that the first has spent.
            for (BoardStatus status = client.GetStatus();
                status.Blockers.HasFlag(Reasons.RestartNeeded);
                status = client.GetStatus())
            {
                if (Stopwatch.GetElapsedTime(start) > TimeToBoot)
                {
                    throw new BoardException("The board does not restart. Press its reset button.");
                }

                client.Request(Message.Restart, status.Ticket);
                client.Listen(TimeToReset);
            }
        }
        catch (BoardException failure)
        {
            throw new BoardException($"The gains are stored, but their pins need a restart. {failure.Message}");
        }
        finally
        {
            client.Patience = usual;
        }
    }
}
