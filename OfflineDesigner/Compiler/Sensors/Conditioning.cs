using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>How the board turns a sensor's raw values into readings, in counts and ticks.</summary>
internal static class Conditioning
{
    private const double RestSeconds = 1;
    private const int LeastRestTicks = 8;

    /// <summary>A steady hand passes for rest: 7.5 °/s from peak to peak for the gyros of the presets.</summary>
    private const double SpreadShareOfOffset = 0.3;
    private const double SpreadInDeviations = 8;

    /// <summary>The readings that an I2C sensor can give without saturating or mistaking its turn.</summary>
    public static (int Lowest, int Highest) Reach(Sensor sensor, DeviceChannel channel)
    {
        int half = 1 << (channel.Bits - 1);
        if (channel.Wraps)
        {
            return sensor.IsSpeed ? (1 - half, half - 1) : (int.MinValue + (2 * half), int.MaxValue - (2 * half));
        }

        int margin = 1 + MaxOffset(channel);
        return channel.Up is { Gravity: var gravity } ? (-2 * Math.Abs(gravity), 2 * Math.Abs(gravity))
            : channel.IsSigned || sensor.IsSpeed || sensor.IsZeroWhileDisarmed ? (margin - half, half - 1 - margin)
            : (margin, (2 * half) - 1 - margin);
    }

    /// <summary>Completes a binding that already has its plausible range.</summary>
    public static void AddTo(SensorBinding binding, Sensor sensor, Scale scale, double sampleTime)
    {
        binding.IsSpeed = sensor.IsSpeed;
        binding.IsZeroWhileDisarmed = sensor.IsZeroWhileDisarmed;
        if (sensor.I2c?.Channel is not { } channel)
        {
            return;
        }

        binding.Word = new I2cWord
        {
            At = channel.At,
            Bytes = channel.Bytes,
            IsBigEndian = channel.IsBigEndian,
            Bits = channel.Bits,
            Shift = channel.Shift,
            IsSigned = channel.IsSigned,
            Gravity = channel.Up?.Gravity ?? 0,
            UpAt = channel.Up?.At ?? 0,
        };
        if (channel.Wraps)
        {
            ChooseTurns(binding, scale);
        }

        if (channel.RestOffset is { } offset)
        {
            double spread = (SpreadShareOfOffset * offset) + (SpreadInDeviations * Math.Sqrt(sensor.Noise ?? 0));
            binding.RestOffset = new RestOffset
            {
                Ticks = Math.Max(WiringBuilder.Ticks(RestSeconds, sampleTime), LeastRestTicks),
                MaxSpread = Scale.Saturate(Math.Ceiling(spread / Math.Abs(channel.Scale))),
                MaxOffset = MaxOffset(channel),
            };
        }
    }

    /// <summary>The most ticks that healthy sensors at rest take to give readings, even after a fault.</summary>
    public static int StartTicks(Gains gains) =>
        gains.Wiring.I2cDevices.Select(device =>
            (I2cBinding.RetryMicros / gains.PeriodMicros) + 2 + device.StartWrites.Sum(write => 1 + write.WaitTicks))
            .DefaultIfEmpty().Max()
        + gains.Wiring.Sensors.Max(sensor => sensor.RestOffset?.Ticks ?? 0);

    private static int MaxOffset(DeviceChannel channel) =>
        (int)Math.Min(Math.Ceiling((channel.RestOffset ?? 0) / Math.Abs(channel.Scale)), 1 << I2cWord.MaxBits);

    /// <summary>
    /// An angle that stays within a turn needs no count of turns, and so comes out right whichever way round a pendulum
    /// was lifted.
    /// </summary>
    private static void ChooseTurns(SensorBinding binding, Scale scale)
    {
        I2cWord word = binding.Word!;
        int turn = 1 << word.Bits;
        bool isAbsolute = !binding.IsSpeed && !binding.IsZeroWhileDisarmed;
        if (isAbsolute && (long)binding.Max - binding.Min < turn)
        {
            (word.Turns, word.Centre) = (Turns.Nearest, binding.Min + ((binding.Max - binding.Min) / 2));
            return;
        }

        (word.Turns, word.Centre) = (Turns.Counted, Math.Clamp(scale.ToCounts(0), binding.Min, binding.Max));

        // Nearer to half a turn, the direction would soon be mistaken.
        binding.MaxStep = binding.MaxStep == 0 && !binding.IsSpeed ? Math.Max(1, turn / 8 * 3) : binding.MaxStep;
    }
}
