using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Identifies, starts and reads one I2C device by its table. It never waits: each tick takes one step, and a pause is
/// a number of ticks in which it does nothing. After a fault it begins again.
/// </summary>
internal sealed class I2cReader
{
    /// <summary>Each try on a bus that hangs silences the link for a second, so such tries are kept rare.</summary>
    private const int RetryAfterTimeoutMicros = 10000000;
    private const int Identifying = -1;

    /// <summary>The last good burst.</summary>
    public byte[] Burst;

    /// <summary>Whether this tick brought it.</summary>
    public bool IsFresh;

    /// <summary>Whether this tick's transfer ran into the driver's timeout.</summary>
    public bool HasTimedOut;

    private readonly II2cPort _port;
    private readonly int _index;
    private readonly I2cBinding _device;
    private readonly int _periodMicros;
    private readonly byte[] _burstRegister = new byte[1];
    private readonly byte[] _register = new byte[1];
    private readonly byte[] _value = new byte[1];
    private readonly byte[] _registerAndValue = new byte[2];
    private byte[] _incoming;
    private Reasons _trouble = Reasons.SensorStarting;
    private int _step = Identifying;
    private int _waitTicks;
    private int _failures;
    private int _repeats;

    public I2cReader(II2cPort port, int index, I2cBinding device, int periodMicros)
    {
        _port = port;
        _index = index;
        _device = device;
        _periodMicros = periodMicros;
        _burstRegister[0] = (byte)device.BurstRegister;
        Burst = new byte[device.BurstBytes];
        _incoming = new byte[device.BurstBytes];
    }

    /// <summary>Takes this tick's step. A fault is returned until the device has given a good burst again.</summary>
    /// <param name="mayTransfer">False lets the tick pass, as if its transfer had failed.</param>
    public Reasons Poll(bool mayTransfer)
    {
        IsFresh = false;
        HasTimedOut = false;
        if (_waitTicks != 0)
        {
            _waitTicks--;
        }
        else if (_step == _device.StartWrites.Length)
        {
            ReadBurst(mayTransfer);
        }
        else if (mayTransfer && _step == Identifying)
        {
            Identify();
        }
        else if (mayTransfer)
        {
            Write(_device.StartWrites[_step]);
        }

        return _trouble;
    }

    private void Identify()
    {
        bool isKnown = _device.Identities.Length == 0;
        if (!isKnown && !ReadRegister(_device.IdentityRegister))
        {
            return;
        }

        foreach (int identity in _device.Identities)
        {
            isKnown = isKnown || identity == _value[0];
        }

        // Nothing is written to a device that is not the one expected: the same registers could mean anything in it.
        if (isKnown)
        {
            _step = 0;
        }
        else
        {
            Fail(Reasons.ImplausibleSensor | Reasons.WrongIdentity);
        }
    }

    private void Write(I2cWrite write)
    {
        if (write.Mask != I2cWrite.WholeByte && !ReadRegister(write.Register))
        {
            return;
        }

        _registerAndValue[0] = (byte)write.Register;
        _registerAndValue[1] = (byte)((_value[0] & ~write.Mask) | (write.Value & write.Mask));
        if (Transfer(_registerAndValue, null))
        {
            _waitTicks = write.WaitTicks;
            _step++;
        }
        else
        {
            Fail(Reasons.StaleSensor | Reasons.TransferFailed);
        }
    }

    private bool ReadRegister(int register)
    {
        _register[0] = (byte)register;
        bool isDone = Transfer(_register, _value);
        if (!isDone)
        {
            Fail(Reasons.StaleSensor | Reasons.TransferFailed);
        }

        return isDone;
    }

    private void ReadBurst(bool mayTransfer)
    {
        I2cBinding device = _device;
        byte[] burst = _incoming;
        if (!mayTransfer || !Transfer(_burstRegister, burst))
        {
            if (HasTimedOut || ++_failures > device.Glitches)
            {
                Fail(Reasons.StaleSensor | Reasons.TransferFailed);
            }

            return;
        }

        _failures = 0;
        if (device.FrozenTicks != 0 && IsAsleep(burst))
        {
            Fail(Reasons.StuckSensor | Reasons.SensorAsleep);
        }
        else if ((burst[device.StatusAt] & device.StatusMask) != device.StatusValue)
        {
            _trouble = Reasons.ImplausibleSensor | Reasons.ReadingInvalid;
        }
        else
        {
            _incoming = Burst;
            Burst = burst;
            IsFresh = true;

            // A device that froze must show a change before it is believed again.
            _trouble = _repeats == 0 ? Reasons.None : _trouble;
        }
    }

    /// <summary>Noise ends both loops within their first bytes.</summary>
    private bool IsAsleep(byte[] burst)
    {
        byte[] last = Burst;
        int same = 0;
        while (same < burst.Length && burst[same] == last[same])
        {
            same++;
        }

        _repeats = same == burst.Length ? _repeats + 1 : 0;
        int word = _device.AsleepWord;
        int blank = 0;
        while (blank < burst.Length && burst[blank] == ((blank & 1) == 0 ? word >> 8 : word & 255))
        {
            blank++;
        }

        return blank == burst.Length || _repeats >= _device.FrozenTicks;
    }

    private bool Transfer(byte[] write, byte[]? read)
    {
        I2cResult result = _port.Transfer(_index, write, read);
        HasTimedOut = result == I2cResult.TimedOut;
        return result == I2cResult.Done;
    }

    /// <summary>A device that lost its supply has lost its ranges too, so every fault leads to a new start.</summary>
    private void Fail(Reasons fault)
    {
        _trouble = fault;
        _step = Identifying;
        _failures = 0;
        _repeats = 0;
        _waitTicks = (HasTimedOut ? RetryAfterTimeoutMicros : I2cBinding.RetryMicros) / _periodMicros;
    }
}
