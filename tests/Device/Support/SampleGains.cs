using System;
using RiskLqr.Shared;

namespace RiskLqr.Device;

/// <summary>
/// A gains file written out word by word: one encoder is the state x, u = gain × x + 100, and one H-bridge takes u.
/// </summary>
internal static class SampleGains
{
    public const int PeriodMicros = 20000;
    public const int LinkTimeoutTicks = 5;
    public const int DeadBand = 50;
    public const int StateLimit = 1000;

    public const int StateCountIndex = 6;

    public static int[] File(long gain)
    {
        const int None = Wiring.NoPin;
        int[] file =
        {
            GainsFormat.Magic, GainsFormat.FirstVersion, 0,
            GainsFormat.SizeSection, 6, PeriodMicros, 1, 1, 1, 1, 1,

            // A row is its shift, min and max, then its bias and coefficients in two words each.
            GainsFormat.EstimatorSection, 11, 0, -StateLimit, StateLimit, 0, 0, 0, 0, 0, 0, 1, 0,
            GainsFormat.LawSection, 12, 0, -9000, 9000, 0, 0, (int)gain, (int)(gain >> 32), 70, 0, 30, 0, 0,
            GainsFormat.SetpointSection, 16, 0, -9000, 9000, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
            GainsFormat.MixerSection, 7, 0, -5000, 5000, 0, 0, 1, 0,
            GainsFormat.WiringSection, 20,
            (int)SensorKind.Encoder, 34, 35, -2000, 2000, 0, 0, 0, -1,
            (int)OutputKind.FastDecayBridge, 18, 19, 20000, 0, DeadBand,
            (int)Chip.Esp32, 4, 23, None, 26,
            GainsFormat.SafetySection, 4, LinkTimeoutTicks, 5, 2, 1,
            0,
        };
        file[2] = file.Length;
        return Sealed(file);
    }

    /// <summary>Gives a changed file the right CRC.</summary>
    public static int[] Sealed(int[] file)
    {
        file[file.Length - 1] = Crc32.Of(file, file.Length - 1);
        return file;
    }

    public static int[] Slice(int[] words, int start, int count)
    {
        int[] slice = new int[count];
        Array.Copy(words, start, slice, 0, count);
        return slice;
    }
}
