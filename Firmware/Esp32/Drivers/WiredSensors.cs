using System.Device.Adc;
using System.Device.Gpio;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

/// <summary>
/// The encoders and ADC channels of a wiring. An encoder gives three counts for each quadrature cycle, upwards when
/// A leads B: the vendor's decoder cannot count all four edges.
/// </summary>
internal sealed class WiredSensors
{
    private const int GlitchFilterNanoseconds = 1000;

    // All are indexed by sensor. The first two hold null for a sensor of another kind.
    private readonly GpioPulseCounter?[] _counters;
    private readonly AdcChannel?[] _adcChannels;
    private readonly SensorBinding[] _sensors;

    public WiredSensors(SensorBinding[] sensors, Pinout pinout)
    {
        _sensors = sensors;
        _counters = new GpioPulseCounter[sensors.Length];
        _adcChannels = new AdcChannel[sensors.Length];
        AdcController? adc = null;
        for (int i = 0; i < sensors.Length; i++)
        {
            if (sensors[i].Kind == SensorKind.Encoder)
            {
                _counters[i] = StartCounter(sensors[i]);
            }
            else if (sensors[i].Kind == SensorKind.Adc)
            {
                adc ??= new AdcController();
                _adcChannels[i] = adc.OpenChannel(pinout.AdcChannel(sensors[i].PinA));
            }
        }
    }

    public void Read(int[] readings)
    {
        for (int i = 0; i < _counters.Length; i++)
        {
            if (_counters[i] is GpioPulseCounter counter)
            {
                long count = counter.Read().Count;
                readings[i] = count == (int)count || _sensors[i].IsSpeed ? (int)count
                    : count > 0 ? int.MaxValue : int.MinValue;
            }
            else if (_adcChannels[i] is AdcChannel channel)
            {
                readings[i] = channel.ReadValue();
            }
        }
    }

    public void ZeroEncoders()
    {
        foreach (GpioPulseCounter? counter in _counters)
        {
            if (counter != null)
            {
                counter.Reset();
            }
        }
    }

    private static GpioPulseCounter StartCounter(SensorBinding sensor)
    {
        // Start applies these. Of the three polarities, Falling counts the most edges with the right sign.
        var counter = new GpioPulseCounter(sensor.PinA, sensor.PinB)
        {
            Polarity = GpioPulsePolarity.Falling,
            FilterPulses = GlitchFilterNanoseconds,
        };
        counter.Start();
        return counter;
    }
}
