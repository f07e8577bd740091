namespace RiskLqr.Compiler;

/// <summary>
/// The I2C devices that a design file can name without describing them. Each inertial sensor is set to ±500 °/s and
/// ±4 g. Noise is the data sheet's density over the bandwidth that the start-up writes choose.
/// </summary>
internal static class DevicePresets
{
    private const double Degree = Math.PI / 180;
    private const double MicroG = 1e-6 * TiltChannel.Gravity;

    /// <summary>The MPU-6050's tolerance of 20 °/s is the widest, and heat adds to it.</summary>
    private const double GyroOffset = 25 * Degree;
    private const double FrozenSeconds = 0.1;

    // Modules sold as MPU-6050 also carry the 6500, 9250, 9255 and ICM-20689, which lay out their data alike.
    private static readonly DeviceTable Mpu6050 = new("mpu6050", 0x68, BurstRegister: 0x3B, BurstBytes: 14)
    {
        IdentityRegister = 0x75,
        Identities = [0x68, 0x70, 0x71, 0x73, 0x98],
        Start =
        [
            new(0x6B, 0x80, Wait: 0.1), // reset
            new(0x6B, 0x03, Wait: 0.015), // wake, on the gyro's clock
            new(0x19, 0x00), // 1 kHz
            new(0x1A, 0x02), // filter at about 100 Hz
            new(0x1B, 0x08), // gyro range
            new(0x1C, 0x08), // accelerometer range
            new(0x1D, 0x02, Wait: 0.03), // the later chips filter the accelerometer separately
        ],
        FrozenAfter = FrozenSeconds,
        Channels = Inertial(Gyro(8, 1 / 65.5, 0.005, hertz: 100), Accelerometer(0, 1.0 / 8192, 400, hertz: 100)),
    };

    private static readonly DeviceTable Icm42688 = new("icm42688", 0x68, BurstRegister: 0x1F, BurstBytes: 12)
    {
        IdentityRegister = 0x75,
        Identities = [0x47],
        Start =
        [
            new(0x11, 0x01, Wait: 0.001), // reset
            new(0x4D, 0x40, Mask: 0xC0), // no automatic change of range, in which the gyro stalls
            new(0x4F, 0x46), // gyro range, 1 kHz
            new(0x50, 0x46), // accelerometer range, 1 kHz
            new(0x4E, 0x0F, Wait: 0.06), // both on, at low noise
        ],
        FrozenAfter = FrozenSeconds,
        AsleepWord = 0x8000,
        Channels = Inertial(Gyro(6, 1 / 65.5, 0.0028, hertz: 250), Accelerometer(0, 1.0 / 8192, 70, hertz: 250)),
    };

    // RAW ANGLE, behind the status byte. The filtered ANGLE has hysteresis where it wraps.
    private static readonly DeviceTable As5600 = new("as5600", 0x36, BurstRegister: 0x0B, BurstBytes: 3)
    {
        Status = (At: 0, Mask: 0x20, Value: 0x20),
        Channels = new Dictionary<string, DeviceChannel>
        {
            ["angle"] = new(1, Math.Tau / 4096, "rad")
            {
                Bits = 12,
                IsSigned = false,
                Wraps = true,
                Noise = Math.Pow(0.015 * Degree, 2),
            },
        },
    };

    public static IReadOnlyList<DeviceTable> All { get; } =
    [
        Mpu6050,
        Lsm6("lsm6ds3", [0x69, 0x6A], gyroDensity: 0.007, accelerometerDensity: 90),
        Lsm6("lsm6dso", [0x6C], gyroDensity: 0.0038, accelerometerDensity: 70),
        Icm42688,
        As5600,
    ];

    /// <summary>Other names that are printed on these chips and their modules, without punctuation.</summary>
    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["gy521"] = "mpu6050",
        ["mpu6500"] = "mpu6050",
        ["mpu9250"] = "mpu6050",
        ["mpu9255"] = "mpu6050",
        ["icm20689"] = "mpu6050",
        ["lsm6ds33"] = "lsm6ds3",
        ["lsm6ds3trc"] = "lsm6ds3",
        ["lsm6dsox"] = "lsm6dso",
        ["icm42688p"] = "icm42688",
    };

    /// <summary>Case and punctuation do not matter: "MPU-6050" is found.</summary>
    public static DeviceTable? Find(string name)
    {
        string bare = string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
        return All.FirstOrDefault(device => device.Name == Aliases.GetValueOrDefault(bare, bare));
    }

    private static DeviceTable Lsm6(string name, int[] identities, double gyroDensity, double accelerometerDensity) =>
        new(name, 0x6A, BurstRegister: 0x22, BurstBytes: 12)
        {
            IdentityRegister = 0x0F,
            Identities = identities,
            Start =
            [
                new(0x12, 0x01, Wait: 0.05), // reset
                new(0x12, 0x44), // both bytes of a word from one sample, and bursts
                new(0x10, 0x68), // accelerometer range, 416 Hz
                new(0x11, 0x64, Wait: 0.1), // gyro range, 416 Hz
            ],
            FrozenAfter = FrozenSeconds,
            Channels = Inertial(
                Gyro(0, 0.0175, gyroDensity, hertz: 208) with { IsBigEndian = false },
                Accelerometer(6, 0.000122, accelerometerDensity, hertz: 208) with { IsBigEndian = false }),
        };

    /// <param name="density">In °/s/√Hz.</param>
    private static DeviceChannel Gyro(int at, double degreesPerCount, double density, double hertz) =>
        new(at, degreesPerCount * Degree, "rad/s")
        {
            Noise = Math.Pow(density * Degree, 2) * hertz,
            RestOffset = GyroOffset,
        };

    /// <param name="density">In µg/√Hz.</param>
    private static DeviceChannel Accelerometer(int at, double gPerCount, double density, double hertz) =>
        new(at, gPerCount * TiltChannel.Gravity, "m/s²") { Noise = Math.Pow(density * MicroG, 2) * hertz };

    /// <summary>Three axes of each, from the x axis of each.</summary>
    private static Dictionary<string, DeviceChannel> Inertial(DeviceChannel gyro, DeviceChannel accelerometer) =>
        new[] { (Stem: "gyro_", First: gyro), (Stem: "accel_", First: accelerometer) }
            .SelectMany(kind => TiltChannel.Axes.Select((axis, i) =>
                (kind.Stem + axis, kind.First with { At = kind.First.At + (2 * i) })))
            .ToDictionary();
}
