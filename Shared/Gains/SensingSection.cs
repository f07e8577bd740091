namespace RiskLqr.Shared;

/// <summary>
/// The section that says how raw values become readings. It adds I2C buses and devices to the wiring, and their words,
/// speeds and offsets to its sensors.
/// </summary>
internal static class SensingSection
{
    public const int Tag = 'S' | ('E' << 8) | ('N' << 16) | ('S' << 24);

    private const int MaxByte = 255;

    public static bool IsNeeded(Wiring wiring)
    {
        foreach (SensorBinding sensor in wiring.Sensors)
        {
            if (sensor.IsConditioned)
            {
                return true;
            }
        }

        return false;
    }

    public static void Read(SectionCursor cursor, Wiring wiring)
    {
        wiring.I2cBuses = new I2cBus[cursor.Word(0, I2cBus.MaxCount)];
        for (int i = 0; i < wiring.I2cBuses.Length; i++)
        {
            var bus = new I2cBus { DataPin = cursor.Word(), ClockPin = cursor.Word(), Hertz = cursor.Word() };
            Require(bus.Hertz == I2cBus.StandardHertz || bus.Hertz == I2cBus.FastHertz);
            wiring.I2cBuses[i] = bus;
        }

        wiring.I2cDevices = new I2cBinding[cursor.Word(0, I2cBinding.MaxCount)];
        for (int i = 0; i < wiring.I2cDevices.Length; i++)
        {
            wiring.I2cDevices[i] = ReadDevice(cursor, wiring.I2cBuses.Length);
        }

        foreach (SensorBinding sensor in wiring.Sensors)
        {
            ReadSensor(cursor, sensor, wiring);
        }
    }

    /// <summary>Refuses an I2C sensor in a file that lacks this section.</summary>
    public static void RequireWords(Wiring wiring)
    {
        foreach (SensorBinding sensor in wiring.Sensors)
        {
            SectionCursor.Require(sensor.Kind != SensorKind.I2c || sensor.Word != null, GainsProblem.UnknownSection);
        }
    }

    private static I2cBinding ReadDevice(SectionCursor cursor, int buses)
    {
        var device = new I2cBinding
        {
            Bus = cursor.Word(0, buses - 1),
            Address = cursor.Word(I2cBinding.MinAddress, I2cBinding.MaxAddress),
            IdentityRegister = cursor.Word(0, MaxByte),
            Identities = new int[cursor.Word(0, I2cBinding.MaxIdentities)],
        };
        for (int i = 0; i < device.Identities.Length; i++)
        {
            device.Identities[i] = cursor.Word(0, MaxByte);
        }

        device.StartWrites = new I2cWrite[cursor.Word(0, I2cBinding.MaxWrites)];
        for (int i = 0; i < device.StartWrites.Length; i++)
        {
            device.StartWrites[i] = new I2cWrite
            {
                Register = cursor.Word(0, MaxByte),
                Value = cursor.Word(0, MaxByte),
                Mask = cursor.Word(1, MaxByte),
                WaitTicks = cursor.Word(0, GainsFormat.MaxTicks),
            };
        }

        device.BurstRegister = cursor.Word(0, MaxByte);
        device.BurstBytes = cursor.Word(1, I2cBinding.MaxBurstBytes);
        device.FrozenTicks = cursor.Word(0, GainsFormat.MaxTicks);
        device.AsleepWord = cursor.Word(0, 0xFFFF);
        device.StatusAt = cursor.Word(0, device.BurstBytes - 1);
        device.StatusMask = cursor.Word(0, MaxByte);
        device.StatusValue = cursor.Word(0, MaxByte);
        device.Glitches = cursor.Word(0, GainsFormat.MaxGlitches);
        return device;
    }

    private static void ReadSensor(SectionCursor cursor, SensorBinding sensor, Wiring wiring)
    {
        sensor.IsSpeed = cursor.Word(0, 1) != 0;
        sensor.IsZeroWhileDisarmed = cursor.Word(0, 1) != 0;
        int restTicks = cursor.Word(0, GainsFormat.MaxTicks);
        if (restTicks != 0)
        {
            sensor.RestOffset = new RestOffset
            {
                Ticks = restTicks,
                MaxSpread = cursor.Word(0, int.MaxValue),
                MaxOffset = cursor.Word(0, 1 << I2cWord.MaxBits),
            };
        }

        if (sensor.Kind == SensorKind.I2c)
        {
            sensor.Word = ReadWord(cursor, wiring.I2cDevices);
            I2cBus bus = wiring.I2cBuses[wiring.I2cDevices[sensor.Word.Device].Bus];
            Require(sensor.PinA == bus.DataPin && sensor.PinB == bus.ClockPin);
        }

        // Any other sensor's last reading stays in place, and would be taken for a new raw value.
        Require(!sensor.IsConditioned || sensor.Kind == SensorKind.Encoder || sensor.Kind == SensorKind.I2c);
    }

    private static I2cWord ReadWord(SectionCursor cursor, I2cBinding[] devices)
    {
        var word = new I2cWord { Device = cursor.Word(0, devices.Length - 1), Bytes = cursor.Word(1, 3) };
        int lastPlace = devices[word.Device].BurstBytes - word.Bytes;
        word.At = cursor.Word(0, lastPlace);
        word.IsBigEndian = cursor.Word(0, 1) != 0;
        word.Bits = cursor.Word(2, 8 * word.Bytes);
        word.Shift = cursor.Word(0, (8 * word.Bytes) - word.Bits);
        word.IsSigned = cursor.Word(0, 1) != 0;
        word.Turns = (Turns)cursor.Word(0, (int)Turns.Counted);
        word.Centre = cursor.Word();
        word.Gravity = cursor.Word(-(1 << I2cWord.MaxBits), 1 << I2cWord.MaxBits);
        word.UpAt = cursor.Word(0, lastPlace);
        return word;
    }

    private static void Require(bool holds) => SectionCursor.Require(holds, GainsProblem.ValueOutOfRange);
}
