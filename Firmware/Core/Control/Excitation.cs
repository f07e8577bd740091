using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Plays a small pattern on the inputs or the outputs, as <see cref="ExcitationFormat"/> describes it. It belongs to
/// one arming by the host: every stop moves the supervisor's epoch on, and that ends it for good.
/// </summary>
internal sealed class Excitation(Gains gains, Supervisor supervisor, SignalChain chain)
{
    public bool IsRunning;

    /// <summary>What the last tick adds to its record's <see cref="TickRecord.State"/>.</summary>
    public int Flags;

    private readonly int[] _words = new int[ExcitationFormat.Levels + GainsFormat.MaxInputs + GainsFormat.MaxOutputs];
    private int _epoch;
    private int _ticksLeft;
    private int _ticksIntoBit;
    private int _bit;

    /// <summary>Takes an excitation if it is within its bounds. Only while the board is not armed.</summary>
    public bool Load(int[] words, int at, int count)
    {
        int ticks = words[at + ExcitationFormat.NudgeTicks];
        MapRow[] rows = ticks == 0 ? gains.Law : gains.Mixer;
        if (count != ExcitationFormat.Levels + rows.Length || words[at + ExcitationFormat.TicksPerBit] < 1
            || ticks < 0 || (long)ticks * gains.PeriodMicros > ExcitationFormat.MaxNudgeMicros)
        {
            return false;
        }

        for (int i = 0; i < rows.Length; i++)
        {
            long level = words[at + ExcitationFormat.Levels + i];
            if (level < 0 || level * ExcitationFormat.RangeToLevel > (long)rows[i].Max - rows[i].Min)
            {
                return false;
            }
        }

        IsRunning = false;
        Flags = 0;
        Array.Copy(words, at, _words, 0, count);
        return true;
    }

    /// <summary>Begins what was loaded, for the arming that has just happened.</summary>
    public void Start()
    {
        IsRunning = true;
        _epoch = supervisor.Epoch;
        _ticksLeft = _words[ExcitationFormat.NudgeTicks];
        _ticksIntoBit = 0;
        _bit = 0;
    }

    /// <summary>Changes the inputs and the commands that the chain has just computed.</summary>
    public Saturation Apply()
    {
        bool isNudge = _words[ExcitationFormat.NudgeTicks] != 0;
        if (isNudge && supervisor.Epoch == _epoch && --_ticksLeft < 0)
        {
            supervisor.Raise(SupervisorEvent.Disarm);
        }

        if (supervisor.Epoch != _epoch || supervisor.State != ArmState.ArmedByHost)
        {
            IsRunning = false;
            Flags = 0;
            return Saturation.None;
        }

        if (!isNudge)
        {
            return (Add(chain.Inputs, gains.Law) ? Saturation.Input : Saturation.None) | chain.Mix();
        }

        // A reversed wire would make the law run away, so it has no say while the wiring is in doubt.
        Array.Copy(gains.IdleInputs, 0, chain.Inputs, 0, gains.Law.Length);
        chain.Mix();
        return Add(chain.Commands, gains.Mixer) ? Saturation.Output : Saturation.None;
    }

    private bool Add(int[] values, MapRow[] ranges)
    {
        bool isClamped = false;
        Flags = TickRecord.Excited;
        for (int i = 0; i < ranges.Length; i++)
        {
            int bit = (_bit + (i * ExcitationFormat.BitsBetweenChannels)) % ExcitationFormat.PatternBits;
            int sign = (_words[ExcitationFormat.Pattern + (bit >> 5)] >> (bit & 31)) & 1;
            long level = _words[ExcitationFormat.Levels + i];
            long wanted = sign != 0 ? values[i] + level : values[i] - level;
            values[i] = wanted > ranges[i].Max ? ranges[i].Max : wanted < ranges[i].Min ? ranges[i].Min : (int)wanted;
            isClamped |= values[i] != wanted;
            Flags |= sign << (TickRecord.FirstExcitationSign + i);
        }

        if (++_ticksIntoBit == _words[ExcitationFormat.TicksPerBit])
        {
            _ticksIntoBit = 0;
            _bit = (_bit + 1) % ExcitationFormat.PatternBits;
        }

        return isClamped;
    }
}
