using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>Turns one sensor's raw values into readings. Sums and differences of counts wrap, on purpose.</summary>
internal sealed class Conditioner
{
    public readonly int Index;
    public readonly Conditioner? Next;

    /// <summary>Null for an encoder.</summary>
    public readonly I2cReader? Reader;
    public readonly OffsetMeter? Meter;

    /// <summary>The newest reading, which is held while no raw value comes.</summary>
    public int Reading;

    private readonly SensorBinding _sensor;
    private readonly long _periodMicros;
    private bool _hasLast;
    private int _last;
    private long _lastMicros;
    private int _origin;
    private int _turnReference;

    public Conditioner(int index, SensorBinding sensor, I2cReader? reader, int periodMicros, Conditioner? next)
    {
        Index = index;
        Next = next;
        Reader = reader;
        Meter = sensor.RestOffset == null ? null : new OffsetMeter(sensor.RestOffset);
        _sensor = sensor;
        _periodMicros = periodMicros;
        _turnReference = sensor.Word == null ? 0 : sensor.Word.Centre;
        Reading = Plausible(0);
    }

    /// <summary>Takes this sensor's word from a new burst.</summary>
    public int Decode(byte[] burst, bool isArmed)
    {
        I2cWord word = _sensor.Word!;
        int value = Extract(burst, word.At, word);
        if (word.Turns != Turns.None)
        {
            int unused = 32 - word.Bits;
            value = _turnReference + (((value - _turnReference) << unused) >> unused);
            _turnReference = word.Turns == Turns.Counted ? value : _turnReference;
        }
        else if (word.Gravity != 0)
        {
            value = Unfold(value, Extract(burst, word.UpAt, word), word.Gravity);

            // A robot that drives shakes its accelerometer. The armed filter does not use it, and nor may the guard.
            value = isArmed ? Plausible(value) : value;
        }

        return value;
    }

    public void Take(int raw, long micros, bool isArmed)
    {
        if (_sensor.IsSpeed)
        {
            raw = CountsPerTick(raw, micros);
        }

        if (Meter != null)
        {
            if (isArmed)
            {
                Meter.Interrupt();
            }
            else
            {
                Meter.Add(raw);
            }

            _origin = Meter.HasOffset ? Meter.Offset : raw;
        }
        else if (!isArmed && _sensor.IsZeroWhileDisarmed)
        {
            _origin = raw;
        }

        Reading = raw - _origin;
    }

    private static int Extract(byte[] burst, int at, I2cWord word)
    {
        int bytes = word.Bytes;
        int value = 0;
        for (int i = 0; i < bytes; i++)
        {
            value = (value << 8) | burst[word.IsBigEndian ? at + i : at + bytes - 1 - i];
        }

        int bits = word.Bits;
        value = (value >> word.Shift) & ((1 << bits) - 1);
        return word.IsSigned && (value >> (bits - 1)) != 0 ? value - (1 << bits) : value;
    }

    /// <summary>
    /// g sin θ is zero upside down too. Past a quarter turn this goes on rising instead, to 2g at half a turn.
    /// </summary>
    private static int Unfold(int level, int up, int gravity)
    {
        int halfTurn = gravity < 0 ? -2 * gravity : 2 * gravity;
        return (gravity < 0 ? up <= 0 : up >= 0) ? level : (level < 0 ? -halfTurn : halfTurn) - level;
    }

    /// <summary>A tick that is late or missed has seen more counts, but not a higher speed.</summary>
    private int CountsPerTick(int count, long micros)
    {
        int moved = _hasLast ? count - _last : 0;
        long elapsed = micros - _lastMicros;
        _hasLast = true;
        _last = count;
        _lastMicros = micros;
        if (elapsed == _periodMicros || elapsed <= 0)
        {
            return moved;
        }

        long scaled = ((moved * _periodMicros) + ((moved < 0 ? -elapsed : elapsed) / 2)) / elapsed;
        return scaled > int.MaxValue ? int.MaxValue : scaled < int.MinValue ? int.MinValue : (int)scaled;
    }

    private int Plausible(int value) => value > _sensor.Max ? _sensor.Max : value < _sensor.Min ? _sensor.Min : value;
}
