namespace RiskLqr.Device.Doubles;

/// <summary>
/// An I2C chip as a file of registers. Each kind is written from its register map and shares no table with the presets.
/// None was compared with a real chip.
/// </summary>
internal abstract class RegisterChip
{
    private readonly SeededNumbers _numbers = new(7);
    private long _busyUntil;

    public int Writes { get; private set; }

    /// <summary>How many of the next transfers a spike on the wires spoils.</summary>
    public int TransfersToSpoil { get; set; }

    protected byte[] Registers { get; } = new byte[256];

    /// <summary>Whether the register pointer moves on within a transfer.</summary>
    protected virtual bool Increments => true;

    /// <summary>Returns whether it was acknowledged.</summary>
    public bool Transfer(long micros, byte[] write, byte[]? read)
    {
        if (micros < _busyUntil || (TransfersToSpoil > 0 && TransfersToSpoil-- > 0))
        {
            return false;
        }

        int register = write[0];
        for (int i = 1; i < write.Length; i++)
        {
            Writes++;
            Store(micros, register, write[i]);
            register = Next(register);
        }

        if (read != null)
        {
            Sample(micros);
            for (int i = 0; i < read.Length; i++)
            {
                read[i] = Registers[register];
                register = Next(register);
            }
        }

        return true;
    }

    /// <summary>What a reset or a dip in the supply does.</summary>
    public void Reset()
    {
        for (int i = 0; i < Registers.Length; i++)
        {
            Registers[i] = 0;
        }

        LoadDefaults();
    }

    public int Peek(int register) => Registers[register];

    protected abstract void LoadDefaults();

    /// <summary>Brings the data registers up to date.</summary>
    protected abstract void Sample(long micros);

    protected virtual void Store(long micros, int register, byte value) => Registers[register] = value;

    /// <summary>The chip does not answer while it restarts.</summary>
    protected void Restart(long micros, int busyMicros)
    {
        Reset();
        _busyUntil = micros + busyMicros;
    }

    /// <summary>Nearly Gaussian, with a deviation of 1.</summary>
    protected double Noise() => (Uniform() + Uniform() + Uniform()) / 1000.0;

    protected void PutWord(int register, double counts, bool isBigEndian)
    {
        int word = counts > 32767 ? 32767 : counts < -32767 ? -32767 : (int)(counts + (counts < 0 ? -0.5 : 0.5));
        Registers[isBigEndian ? register : register + 1] = (byte)(word >> 8);
        Registers[isBigEndian ? register + 1 : register] = (byte)word;
    }

    private int Uniform() => ((_numbers.Next() & int.MaxValue) % 2001) - 1000;

    private int Next(int register) => Increments ? (register + 1) & 255 : register;
}
