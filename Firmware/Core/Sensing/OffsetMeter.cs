using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>Measures a gyro's offset whenever the disarmed robot is at rest.</summary>
internal sealed class OffsetMeter(RestOffset rest)
{
    public bool HasOffset;
    public int Offset;

    private long _leastSpread = int.MaxValue;
    private long _sum;
    private int _count;
    private long _lowest;
    private long _highest;

    /// <summary>Drops the readings so far, because the robot is about to move.</summary>
    public void Interrupt() => _count = 0;

    public void Add(int raw)
    {
        _lowest = raw < _lowest ? raw : _lowest;
        _highest = raw > _highest ? raw : _highest;
        if (_count == 0 || _highest - _lowest > rest.MaxSpread)
        {
            _count = 0;
            _sum = 0;
            _lowest = raw;
            _highest = raw;
        }

        _sum += raw;
        if (++_count == rest.Ticks)
        {
            Conclude();
            _count = 0;
        }
    }

    /// <summary>An offset that was measured on a table is not replaced by one that is measured in a hand.</summary>
    private void Conclude()
    {
        long mean = (_sum + ((_sum < 0 ? -_count : _count) / 2)) / _count;
        long spread = _highest - _lowest;
        if (mean <= rest.MaxOffset && -mean <= rest.MaxOffset && spread <= (2 * _leastSpread) + 1)
        {
            HasOffset = true;
            Offset = (int)mean;
            _leastSpread = spread < _leastSpread ? spread : _leastSpread;
        }
    }
}
