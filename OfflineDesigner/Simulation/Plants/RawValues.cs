using RiskLqr.Compiler;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>
/// What the hardware hands a board, where that is not yet the reading: an encoder gives a running count whatever the
/// design takes it for, and a gyro has an offset. It is as awkward as the board is meant to bear.
/// </summary>
internal sealed class RawValues
{
    /// <summary>A wheel that has turned for days, whose count is about to pass 32 bits.</summary>
    private const long CountOfOldWheel = int.MaxValue - 20;
    private const int CountAfterHandling = 5000;
    private const double ShareOfLargestOffset = 0.8;

    private readonly SensorBinding[] _sensors;
    private readonly int[] _offsets;

    /// <summary>The counts that a unit of the measurement adds in one step, or 0 if it is no speed.</summary>
    private readonly double[] _countsPerUnit;
    private readonly double[] _zeros;
    private readonly double[] _travel;
    private readonly double[] _travelBefore;

    public RawValues(Robot robot, GainsFile file, IReadOnlyList<Scale> scales)
    {
        _sensors = file.Gains.Wiring.Sensors;
        _offsets = [.. _sensors.Select(sensor =>
            sensor.RestOffset is { } rest ? (int)(ShareOfLargestOffset * rest.MaxOffset)
            : sensor.IsZeroWhileDisarmed ? CountAfterHandling
            : 0)];
        _countsPerUnit = [.. scales.Select((scale, i) => _sensors[i].IsSpeed ? 1 / scale.Step
            : robot.Sensors.ElementAtOrDefault(i)?.IsCountTakenForSpeed == true ? file.SampleTime / scale.Step
            : 0)];
        _zeros = [.. scales.Select((scale, i) => _sensors[i].IsSpeed ? scale.Offset : 0)];
        _travel = new double[_sensors.Length];
        _travelBefore = new double[_sensors.Length];
        Values = new int[_sensors.Length];
    }

    public int[] Values { get; }

    /// <summary>Begins the next sample. Until then, each update replaces the last.</summary>
    public void Advance() => _travel.CopyTo(_travelBefore, 0);

    /// <summary>Takes every shaft back to where it began.</summary>
    public void Rewind() => Array.Clear(_travel);

    /// <param name="measurements">In physical units. A speed is the mean over the last sample.</param>
    /// <param name="counts">The same, rounded to counts.</param>
    public void Update(ReadOnlySpan<double> measurements, ReadOnlySpan<int> counts)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            if (_countsPerUnit[i] == 0)
            {
                Values[i] = Scale.Saturate((double)counts[i] + _offsets[i]);
                continue;
            }

            _travel[i] = _travelBefore[i] + ((measurements[i] - _zeros[i]) * _countsPerUnit[i]);
            double whole = Math.Round(_travel[i]);
            Values[i] = _sensors[i].IsSpeed ? unchecked((int)(CountOfOldWheel + (long)whole)) : Scale.Saturate(whole);
        }
    }
}
