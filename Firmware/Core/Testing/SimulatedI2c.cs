using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// I2C devices that exist in memory alone. Each answers as its own table says that it should, with the raw values that
/// it is given, so it tests what the board does with a table but not whether the table suits a real chip.
/// </summary>
/// <param name="raw">A raw value for each sensor, which its owner keeps up to date.</param>
internal sealed class SimulatedI2c(Wiring wiring, int[] raw) : II2cPort
{
    /// <summary>How every device now misbehaves. Other events in it are ignored.</summary>
    public TestEvents Trouble;

    private readonly int[] _bursts = new int[I2cBinding.MaxCount];

    public I2cResult Transfer(int device, byte[] write, byte[]? read)
    {
        if ((Trouble & TestEvents.I2cSilent) != 0)
        {
            return I2cResult.NotAcknowledged;
        }

        I2cBinding binding = wiring.I2cDevices[device];
        if (read != null && write[0] == binding.BurstRegister && read.Length == binding.BurstBytes)
        {
            WriteBurst(device, binding, read);
        }
        else if (read != null && binding.Identities.Length != 0)
        {
            read[0] = (byte)((Trouble & TestEvents.I2cStranger) != 0 ? Stranger(binding) : binding.Identities[0]);
        }

        return I2cResult.Done;
    }

    private static int Stranger(I2cBinding binding)
    {
        int identity = 0;
        for (int i = 0; i < binding.Identities.Length; i++)
        {
            if (binding.Identities[i] == identity)
            {
                identity++;
                i = -1;
            }
        }

        return identity;
    }

    /// <summary>A value beyond the word's range saturates, unless it is an angle, which wraps.</summary>
    private static void Insert(byte[] burst, int at, I2cWord word, int value)
    {
        int mask = (1 << word.Bits) - 1;
        int lowest = word.IsSigned ? -(1 << (word.Bits - 1)) : 0;
        if (word.Turns == Turns.None)
        {
            value = value < lowest ? lowest : value > lowest + mask ? lowest + mask : value;
        }

        for (int i = 0; i < word.Bytes; i++)
        {
            int place = word.IsBigEndian ? at + word.Bytes - 1 - i : at + i;
            int own = ((mask << word.Shift) >> (8 * i)) & 255;
            burst[place] = (byte)((burst[place] & ~own) | (((value << word.Shift) >> (8 * i)) & own));
        }
    }

    /// <summary>A tilt beyond a quarter turn shows as a smaller one, with gravity pointing the other way.</summary>
    private static int Fold(byte[] burst, I2cWord word, int tilt)
    {
        int quarterTurn = word.Gravity < 0 ? -word.Gravity : word.Gravity;
        bool isOver = tilt > quarterTurn || tilt < -quarterTurn;
        Insert(burst, word.UpAt, word, isOver ? -word.Gravity : word.Gravity);
        return !isOver ? tilt : (tilt < 0 ? -2 * quarterTurn : 2 * quarterTurn) - tilt;
    }

    private void WriteBurst(int device, I2cBinding binding, byte[] burst)
    {
        // Bytes that no sensor uses change all the time, as noise would change them.
        bool isAsleep = (Trouble & TestEvents.I2cAsleep) != 0;
        int filler = ++_bursts[device];
        for (int i = 0; i < burst.Length; i++)
        {
            burst[i] = (byte)(!isAsleep ? filler + i : (i & 1) == 0 ? binding.AsleepWord >> 8 : binding.AsleepWord);
        }

        if (isAsleep)
        {
            return;
        }

        burst[binding.StatusAt] = (byte)((burst[binding.StatusAt] & ~binding.StatusMask) | binding.StatusValue);

        // Tilts go first, because the word that says which way is up may be another sensor's own.
        InsertWords(device, burst, true);
        InsertWords(device, burst, false);
    }

    private void InsertWords(int device, byte[] burst, bool areTilts)
    {
        for (int i = 0; i < wiring.Sensors.Length; i++)
        {
            I2cWord? word = wiring.Sensors[i].Word;
            if (word != null && word.Device == device && (word.Gravity != 0) == areTilts)
            {
                Insert(burst, word.At, word, areTilts ? Fold(burst, word, raw[i]) : raw[i]);
            }
        }
    }
}
