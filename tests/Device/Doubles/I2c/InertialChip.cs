namespace RiskLqr.Device.Doubles;

/// <summary>A gyro and an accelerometer with three axes each. Arrays run x, y, z.</summary>
internal abstract class InertialChip : RegisterChip
{
    private const double DegreesPerRadian = 57.29577951308232;
    private const double Gravity = 9.80665;

    /// <summary>The true rates, in rad/s.</summary>
    public double[] Rate { get; } = new double[3];

    /// <summary>The true specific force, in m/s². At rest it points up.</summary>
    public double[] Force { get; } = new double[] { 0, 0, Gravity };

    public double[] OffsetDegreesPerSecond { get; } = new double[3];

    public double[] OffsetG { get; } = new double[3];

    public double NoiseDegreesPerSecond { get; set; } = 0.05;

    public double NoiseG { get; set; } = 0.004;

    protected void PutGyro(int register, double countsPerDegreePerSecond, bool isBigEndian)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            double value = (Rate[axis] * DegreesPerRadian) + OffsetDegreesPerSecond[axis];
            value += NoiseDegreesPerSecond * Noise();
            PutWord(register + (2 * axis), value * countsPerDegreePerSecond, isBigEndian);
        }
    }

    protected void PutAccelerometer(int register, double countsPerG, bool isBigEndian)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            double value = (Force[axis] / Gravity) + OffsetG[axis] + (NoiseG * Noise());
            PutWord(register + (2 * axis), value * countsPerG, isBigEndian);
        }
    }
}

/// <summary>The MPU-6050, or with another identity one of its successors. It powers up asleep.</summary>
internal sealed class Mpu6050 : InertialChip
{
    private const int Power = 0x6B, Sleep = 0x40;

    private readonly int _identity;
    private long _readyAt;

    public Mpu6050(int identity = 0x68)
    {
        _identity = identity;
        Reset();
    }

    /// <summary>Asleep, it goes on sending its last sample.</summary>
    public void FallAsleep() => Registers[Power] |= Sleep;

    protected override void LoadDefaults()
    {
        Registers[Power] = Sleep;
        Registers[0x75] = (byte)_identity;
    }

    protected override void Store(long micros, int register, byte value)
    {
        if (register == Power && value >= 0x80)
        {
            Restart(micros, 100_000);
            return;
        }

        _readyAt = register == Power ? micros + 30_000 : _readyAt;
        Registers[register] = value;
    }

    protected override void Sample(long micros)
    {
        if ((Registers[Power] & Sleep) == 0 && micros >= _readyAt)
        {
            PutAccelerometer(0x3B, 16384 >> ((Registers[0x1C] >> 3) & 3), true);
            PutWord(0x41, -3900 + (8 * Noise()), true);
            PutGyro(0x43, 131.0 / (1 << ((Registers[0x1B] >> 3) & 3)), true);
        }
    }
}

/// <summary>The LSM6DS3 (identity 69), LSM6DS3TR-C (6A) or LSM6DSO (6C). It powers up with both parts off.</summary>
internal sealed class Lsm6 : InertialChip
{
    private const int AccelerometerControl = 0x10, GyroControl = 0x11, Control = 0x12;

    private readonly int _identity;
    private readonly double[] _milliGPerCount = new[] { 0.061, 0.488, 0.122, 0.244 };
    private long _readyAt;

    public Lsm6(int identity)
    {
        _identity = identity;
        Reset();
    }

    protected override bool Increments => (Registers[Control] & 4) != 0;

    protected override void LoadDefaults()
    {
        Registers[0x0F] = (byte)_identity;
        Registers[Control] = 4;
    }

    protected override void Store(long micros, int register, byte value)
    {
        if (register == Control && (value & 1) != 0)
        {
            Restart(micros, 50);
            return;
        }

        _readyAt = register == GyroControl ? micros + 80_000 : _readyAt;
        Registers[register] = value;
    }

    protected override void Sample(long micros)
    {
        if (Registers[GyroControl] >= 0x10 && micros >= _readyAt)
        {
            PutGyro(0x22, 1000 / 8.75 / (1 << ((Registers[GyroControl] >> 2) & 3)), false);
        }

        if (Registers[AccelerometerControl] >= 0x10)
        {
            PutAccelerometer(0x28, 1000 / _milliGPerCount[(Registers[AccelerometerControl] >> 2) & 3], false);
        }
    }
}

/// <summary>The ICM-42688-P. It powers up with both parts off, and then every word is −32768.</summary>
internal sealed class Icm42688 : InertialChip
{
    /// <summary>Its low bits choose the clock, and must survive a write to the high ones.</summary>
    public const int Interface = 0x4D;

    private const int Power = 0x4E;

    private long _readyAt;

    public Icm42688() => Reset();

    protected override void LoadDefaults()
    {
        Registers[0x75] = 0x47;
        Registers[Interface] = 0x91;
        Registers[0x4F] = Registers[0x50] = 6;
        for (int register = 0x1D; register <= 0x29; register += 2)
        {
            Registers[register] = 0x80;
        }
    }

    protected override void Store(long micros, int register, byte value)
    {
        if (register == 0x11 && (value & 1) != 0)
        {
            Restart(micros, 1000);
            return;
        }

        _readyAt = register == Power ? micros + 45_000 : _readyAt;
        Registers[register] = value;
    }

    protected override void Sample(long micros)
    {
        if ((Registers[Power] & 15) == 15 && (Registers[Interface] & 3) != 3 && micros >= _readyAt)
        {
            PutAccelerometer(0x1F, 2048 << (Registers[0x50] >> 5), true);
            PutGyro(0x25, 32768.0 / 2000 * (1 << (Registers[0x4F] >> 5)), true);
        }
    }
}

/// <summary>The BMI160, which has no preset. A command that comes while it is busy with the last is lost.</summary>
internal sealed class Bmi160 : InertialChip
{
    private const int Command = 0x7E, PowerStatus = 0x03, AccelerometerOn = 0x10, GyroOn = 0x04;

    private long _readyAt;

    public Bmi160() => Reset();

    protected override void LoadDefaults()
    {
        Registers[0x00] = 0xD1;
        Registers[0x41] = 3;
    }

    protected override void Store(long micros, int register, byte value)
    {
        if (register != Command)
        {
            Registers[register] = value;
        }
        else if (value == 0xB6)
        {
            Restart(micros, 1000);
        }
        else if (micros >= _readyAt && (value == 0x11 || value == 0x15))
        {
            Registers[PowerStatus] |= (byte)(value == 0x11 ? AccelerometerOn : GyroOn);
            _readyAt = micros + (value == 0x11 ? 3800 : 80_000);
        }
    }

    protected override void Sample(long micros)
    {
        if (Registers[PowerStatus] == (AccelerometerOn | GyroOn) && micros >= _readyAt)
        {
            int range = Registers[0x41];
            PutGyro(0x0C, 16.4 * (1 << Registers[0x43]), false);
            PutAccelerometer(0x12, range == 3 ? 16384 : range == 5 ? 8192 : range == 8 ? 4096 : 2048, false);
        }
    }
}
