using System;
using System.Device.Pwm;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

/// <summary>
/// The PWM channels of one frequency. A duty takes effect only when the period in which it was written ends, and
/// nothing tells when that is, so it counts as latched a whole period after the write. Until then another write would
/// stall the original ESP32 with its interrupts off, and a direction pin would turn the old duty round.
/// </summary>
internal sealed class PwmGroup(int hertz, IClock clock)
{
    public readonly int Hertz = hertz;

    /// <summary>Whether a write must wait for <see cref="LatchedMicros"/>.</summary>
    public bool MustWait;
    public long LatchedMicros;

    /// <summary>Whether some duty or direction is still to be written.</summary>
    public bool IsPending;

    /// <summary>What the latest write threw.</summary>
    public Exception? Failure;

    // The timer's divider is rounded, which can lengthen the period by up to one part in 512.
    private readonly int _periodMicros = (1004000 / hertz) + 2;
    private Channel[] _channels = new Channel[0];

    public void Add(Channel channel)
    {
        var channels = new Channel[_channels.Length + 1];
        Array.Copy(_channels, channels, _channels.Length);
        channels[_channels.Length] = channel;
        _channels = channels;
    }

    public void NoteWrite() => LatchedMicros = clock.Micros() + _periodMicros;

    /// <summary>A bridge that must change direction first gets no duty, and is left pending.</summary>
    /// <param name="evenUnchanged">Makes a tick take as long disarmed as armed.</param>
    public void Write(int[] duties, bool evenUnchanged)
    {
        bool hasWritten = false;
        IsPending = false;
        Failure = null;
        foreach (Channel channel in _channels)
        {
            try
            {
                int duty = duties[channel.Index];
                if (channel.Direction != null && !channel.Direction.AreAt(duties))
                {
                    if (channel.Duty == 0)
                    {
                        channel.Direction.Set(duties);
                    }
                    else
                    {
                        duty = 0;
                        IsPending = true;
                    }
                }

                if (evenUnchanged || duty != channel.Duty)
                {
                    hasWritten = true;
                    channel.Pwm.DutyCycle = Fraction(duty);
                    channel.Duty = duty;
                }
            }
            catch (Exception exception)
            {
                // One channel's failure must not leave the other motors running.
                Failure = exception;
            }
        }

        IsPending &= Failure == null;
        if (hasWritten)
        {
            NoteWrite();
        }
    }

    // The driver truncates fraction × 10000, so aim at the middle of the step.
    public static double Fraction(int duty) =>
        duty == OutputBinding.FullDuty ? 1.0 : (duty + 0.5) * (1.0 / OutputBinding.FullDuty);

    /// <param name="index">Its place in an array of duties.</param>
    internal sealed class Channel(PwmChannel pwm, int index, int duty, DirectionPins? direction)
    {
        public readonly PwmChannel Pwm = pwm;
        public readonly int Index = index;
        public readonly DirectionPins? Direction = direction;

        /// <summary>The last that was written.</summary>
        public int Duty = duty;
    }
}
