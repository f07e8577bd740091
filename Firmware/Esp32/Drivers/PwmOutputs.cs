using System;
using System.Collections;
using System.Device.Gpio;
using System.Device.Pwm;
using nanoFramework.Hardware.Esp32;
using RiskLqr.Shared;

namespace RiskLqr.Esp32;

/// <summary>
/// The pins of a wiring's outputs. Their PWM runs from <see cref="Start"/> on, whatever the program does. What a
/// channel cannot take yet is kept for <see cref="Flush"/>, and a newer duty replaces it.
/// </summary>
internal sealed class PwmOutputs(Wiring wiring)
{
    private const int FunctionSpacing = DeviceFunction.PWM2 - DeviceFunction.PWM1;

    /// <summary>So short a wait is sat out, so that a bridge at 4 kHz or more reverses within its tick.</summary>
    private const int ShortWaitMicros = 260;

    public bool IsPending;

    private readonly PwmBinding[] _bindings = wiring.Channels;
    private readonly MicrosecondClock _clock = new();
    private readonly ArrayList _started = new();
    private readonly int[] _wanted = new int[wiring.Channels.Length];

    // Kept ready, since the reason to stop may be that memory has run out.
    private readonly int[] _safeDuties = wiring.SafeDuties();
    private PwmGroup[] _groups = new PwmGroup[0];

    /// <summary>Starts every output at its safe value.</summary>
    public void Start(GpioController gpio, Pinout pinout)
    {
        // All are created before any starts: after that, a constructor writes to a channel that is not set up yet.
        var channels = new ArrayList();
        for (int i = 0; i < _bindings.Length; i++)
        {
            if (_bindings[i].Number != PwmBinding.DirectionPin)
            {
                channels.Add(Create(i));
            }
        }

        foreach (PwmGroup.Channel channel in channels)
        {
            channel.Pwm.Start();
            _started.Add(channel);
            PwmGroup group = GroupAt(_bindings[channel.Index].Hertz);
            group.Add(channel);
            group.MustWait |= !pinout.IsS3 || channel.Direction != null;
            group.NoteWrite();
        }

        // A program before this one may have left a motor driven, so its duty must end before its direction changes.
        foreach (PwmGroup.Channel channel in channels)
        {
            if (channel.Direction != null)
            {
                WaitUntil(GroupAt(_bindings[channel.Index].Hertz).LatchedMicros);
                channel.Direction.Open(gpio);
            }
        }

        WriteSafeDuties();
    }

    public void Write(int[] duties)
    {
        Array.Copy(duties, _wanted, _wanted.Length);
        Advance(true, ShortWaitMicros);
        ThrowAnyFailure();
    }

    /// <summary>Writes what has become possible. A failure is kept for the next <see cref="Write"/> to throw.</summary>
    public void Flush() => Advance(false, 0);

    /// <summary>Writes all that is pending, which can take two PWM periods.</summary>
    public void Finish() => Advance(false, int.MaxValue);

    /// <summary>Never by Stop: that makes every other channel ignore writes and keep its last duty.</summary>
    public void WriteSafeDuties()
    {
        Array.Copy(_safeDuties, _wanted, _wanted.Length);
        foreach (PwmGroup group in _groups)
        {
            group.IsPending = true;
        }

        // Motors on fast channels do not wait for a servo.
        Advance(false, ShortWaitMicros);
        Finish();
        ThrowAnyFailure();
    }

    /// <summary>
    /// Holds every pin low, for good. A software reset keeps the routing from channel to pin, so a pin that was left
    /// routed would follow whichever motor has its channel in the next wiring.
    /// </summary>
    public void Disconnect(GpioController gpio)
    {
        _groups = new PwmGroup[0];

        // Stopping is quick and opening is slow, so both inputs of a braking bridge fall close together.
        foreach (PwmGroup.Channel channel in _started)
        {
            channel.Pwm.Stop();
        }

        foreach (PwmGroup.Channel channel in _started)
        {
            gpio.OpenPin(_bindings[channel.Index].Pin, PinMode.Output);
            channel.Direction?.Set(new int[_bindings.Length]);
        }
    }

    private void Advance(bool isNew, int longestWaitMicros)
    {
        bool isPending = false;
        long now = _clock.Micros();
        foreach (PwmGroup group in _groups)
        {
            group.IsPending |= isNew;
            for (bool all = isNew; group.IsPending; all = false)
            {
                if (group.MustWait && now < group.LatchedMicros)
                {
                    if (group.LatchedMicros - _clock.Micros() > longestWaitMicros)
                    {
                        isPending = true;
                        break;
                    }

                    now = WaitUntil(group.LatchedMicros);
                }

                group.Write(_wanted, all);
            }
        }

        IsPending = isPending;
    }

    private void ThrowAnyFailure()
    {
        foreach (PwmGroup group in _groups)
        {
            if (group.Failure != null)
            {
                throw group.Failure;
            }
        }
    }

    private long WaitUntil(long micros)
    {
        long now;
        do
        {
            now = _clock.Micros();
        }
        while (now < micros);
        return now;
    }

    private PwmGroup.Channel Create(int index)
    {
        int end = index + 1;
        while (end < _bindings.Length && _bindings[end].Number == PwmBinding.DirectionPin)
        {
            end++;
        }

        // A brake's full duty has to wait until the direction pins agree.
        PwmBinding binding = _bindings[index];
        DirectionPins? direction = end > index + 1 ? new DirectionPins(_bindings, index + 1, end - index - 1) : null;
        int duty = direction == null ? binding.SafeDuty : 0;
        Configuration.SetPinFunction(binding.Pin, DeviceFunction.PWM1 + ((binding.Number - 1) * FunctionSpacing));
        PwmChannel pwm = PwmChannel.CreateFromPin(binding.Pin, binding.Hertz, PwmGroup.Fraction(duty))
            ?? throw new InvalidOperationException("No PWM channel for GPIO " + binding.Pin);
        return new PwmGroup.Channel(pwm, index, duty, direction);
    }

    private PwmGroup GroupAt(int hertz)
    {
        foreach (PwmGroup group in _groups)
        {
            if (group.Hertz == hertz)
            {
                return group;
            }
        }

        var groups = new PwmGroup[_groups.Length + 1];
        Array.Copy(_groups, groups, _groups.Length);
        groups[_groups.Length] = new PwmGroup(hertz, _clock);
        _groups = groups;
        return groups[groups.Length - 1];
    }
}
