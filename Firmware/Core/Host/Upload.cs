using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>A gains file on its way in. It touches nothing that is stored or running.</summary>
internal sealed class Upload
{
    /// <summary>The whole file, once <see cref="Finish"/> has accepted it.</summary>
    public Gains? Accepted;

    /// <summary>What goes with the last refusal.</summary>
    public int Detail;

    private int[]? _file;
    private int _received;

    public Outcome Begin(int wordCount)
    {
        if (wordCount < 1 || wordCount > GainsFormat.MaxWords)
        {
            return Outcome.BadPayload;
        }

        Forget();

        // The board may be armed while it holds an upload that was abandoned.
        int[] file = new int[wordCount];
        HeapReserve.Require(HeapReserve.ToRun);
        _file = file;
        return Outcome.Done;
    }

    public void Forget()
    {
        Accepted = null;
        _file = null;
        _received = 0;
    }

    public Outcome Add(int offset, int[] words, int at, int count)
    {
        if (_file == null || offset < 0 || offset > _received || count > _file.Length - offset)
        {
            return Outcome.OutOfOrder;
        }

        Array.Copy(words, at, _file, offset, count);
        _received = offset + count > _received ? offset + count : _received;
        return Outcome.Done;
    }

    public Outcome Finish(int crc, Chip chip)
    {
        if (Accepted != null)
        {
            return Accepted.Crc == crc ? Outcome.Done : Outcome.OtherGains;
        }

        if (_file == null || _received != _file.Length)
        {
            return Outcome.OutOfOrder;
        }

        if (_file[_file.Length - 1] != crc)
        {
            return Outcome.OtherGains;
        }

        try
        {
            Gains gains = GainsReader.Read(_file);
            var check = new WiringCheck(gains.Wiring, chip, gains.PeriodMicros);
            if (check.Problem != WiringProblem.None)
            {
                Detail = (int)check.Problem + (check.Pin << 8);
                return Outcome.BadWiring;
            }

            HeapReserve.Require(HeapReserve.ToRun);

            // The gains keep these words, so no later frame may write to them.
            Accepted = gains;
            _file = null;
            return Outcome.Done;
        }
        catch (GainsException refusal)
        {
            Detail = (int)refusal.Problem;
            return Outcome.BadGains;
        }
    }
}
