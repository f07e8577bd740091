using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// The step between the pins and the guard, for sensors whose raw value is not yet a reading: it reads the I2C devices,
/// and conditions their words and the encoders' counts. What it gives is what is checked, filtered and logged.
/// </summary>
internal sealed class Sensing
{
    /// <summary>When this tick began. A caller with a clock sets it; otherwise it moves on by one period.</summary>
    public long Micros;

    /// <summary>The first sensor of a device that is at fault in this tick, or -1.</summary>
    public int Culprit = -1;

    private readonly I2cReader[] _readers;
    private readonly Conditioner? _first;
    private readonly int _periodMicros;

    /// <param name="port">May be null if the wiring has no I2C device.</param>
    public Sensing(Wiring wiring, int periodMicros, II2cPort? port)
    {
        _periodMicros = periodMicros;
        _readers = new I2cReader[wiring.I2cDevices.Length];
        for (int i = 0; i < _readers.Length; i++)
        {
            _readers[i] = new I2cReader(port!, i, wiring.I2cDevices[i], periodMicros);
        }

        for (int i = wiring.Sensors.Length - 1; i >= 0; i--)
        {
            SensorBinding sensor = wiring.Sensors[i];
            if (sensor.IsConditioned)
            {
                I2cReader? reader = sensor.Word == null ? null : _readers[sensor.Word.Device];
                _first = new Conditioner(i, sensor, reader, periodMicros, _first);
            }
        }
    }

    /// <summary>Replaces raw values by readings, and returns what stands against running.</summary>
    public Reasons Read(int[] readings, bool isArmed)
    {
        Reasons found = Reasons.None;
        bool mayTransfer = true;
        Culprit = -1;
        foreach (I2cReader reader in _readers)
        {
            found |= reader.Poll(mayTransfer);
            if ((found & Reasons.Faults) != Reasons.None && Culprit < 0)
            {
                Culprit = FirstSensorOf(reader);
            }

            // The motors cannot be stopped before this tick goes on, so it must not wait out a second timeout.
            mayTransfer = mayTransfer && !reader.HasTimedOut;
        }

        for (Conditioner? sensor = _first; sensor != null; sensor = sensor.Next)
        {
            I2cReader? reader = sensor.Reader;
            if (reader == null)
            {
                sensor.Take(readings[sensor.Index], Micros, isArmed);
            }
            else if (reader.IsFresh)
            {
                sensor.Take(sensor.Decode(reader.Burst, isArmed), Micros, isArmed);
            }

            if (sensor.Meter != null && !sensor.Meter.HasOffset && found == Reasons.None)
            {
                found = Reasons.SensorStarting;
            }

            readings[sensor.Index] = sensor.Reading;
        }

        Micros += _periodMicros;
        return found;
    }

    private int FirstSensorOf(I2cReader reader)
    {
        Conditioner? sensor = _first;
        while (sensor != null && sensor.Reader != reader)
        {
            sensor = sensor.Next;
        }

        return sensor == null ? -1 : sensor.Index;
    }
}
