using RiskLqr.Shared;

namespace RiskLqr.Device.Bench;

/// <summary>A gains file of any size with no zero in its matrices, one link sensor and no outputs.</summary>
internal sealed class DenseGains
{
    private const int Limit = 1 << 28;
    private const int None = Wiring.NoPin;

    private readonly int[] _words = new int[GainsFormat.MaxWords];
    private readonly SeededNumbers _random = new(1);
    private int _count;

    public static int[] File(int states, int inputs)
    {
        var file = new DenseGains();
        file.Add(GainsFormat.Magic, GainsFormat.FirstVersion, 0);
        file.Add(GainsFormat.SizeSection, 6, 20000, states, states, inputs, 1, 0);
        file.AddMap(GainsFormat.EstimatorSection, states, states + inputs + 1, 0);
        file.AddMap(GainsFormat.LawSection, inputs, states, 5 * inputs);
        file.AddMap(GainsFormat.SetpointSection, states + inputs, states, 2 * inputs);
        file.AddMap(GainsFormat.MixerSection, 0, inputs, 0);
        file.Add(GainsFormat.WiringSection, 14, (int)SensorKind.Link, None, None, -Limit, Limit, 0, 0, 0, -1);
        file.Add((int)Chip.Esp32, None, None, None, None);
        file.Add(GainsFormat.SafetySection, 4, 25, 25, 1, 3);
        file._words[2] = file._count + 1;
        return SampleGains.Sealed(SampleGains.Slice(file._words, 0, file._count + 1));
    }

    private void AddMap(int tag, int rows, int columns, int zerosBehind)
    {
        Add(tag, (rows * (5 + (2 * columns))) + zerosBehind);
        for (int i = 0; i < rows; i++)
        {
            Add(24, -Limit, Limit);

            // The bias, then the coefficients.
            for (int j = 0; j <= columns; j++)
            {
                int value = (_random.Next() >> 8) | 1;
                Add(value, value >> 31);
            }
        }

        _count += zerosBehind;
    }

    private void Add(params int[] words)
    {
        words.CopyTo(_words, _count);
        _count += words.Length;
    }
}
