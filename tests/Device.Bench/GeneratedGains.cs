using RiskLqr.Shared;

namespace RiskLqr.Device.Bench;

/// <summary>A gains file of any size, with its sensors on the link and a bridge for each output.</summary>
internal sealed class GeneratedGains
{
    private const int Limit = 1 << 28, DutyLimit = 9000;
    private const int None = Wiring.NoPin;

    // The estimator's gain is far below 1 and the mixer's below that, so that nothing reaches a limit.
    private const int EstimatorShift = 30, LawShift = 24, MixerShift = 40;

    private readonly int[] _words = new int[GainsFormat.MaxWords];
    private readonly SeededNumbers _random = new(1);
    private readonly int _axes;
    private int _count;

    private GeneratedGains(int axes) => _axes = axes;

    /// <param name="outputs">At most 4.</param>
    /// <param name="axes">The signals take turns to belong to so many axes, and no product joins two of them.</param>
    public static int[] File(int states, int inputs, int sensors = 1, int outputs = 0, int axes = 1)
    {
        int[] pins = { 18, 19, 21, 22, 23, 25, 26, 27 };
        var file = new GeneratedGains(axes);
        file.Add(GainsFormat.Magic, GainsFormat.FirstVersion, 0);
        file.Add(GainsFormat.SizeSection, 6, 20000, states, states, inputs, sensors, outputs);
        file.AddMap(GainsFormat.EstimatorSection, states, states + inputs + sensors, EstimatorShift, Limit, 0);
        file.AddMap(GainsFormat.LawSection, inputs, states, LawShift, Limit, 5 * inputs);
        file.AddMap(GainsFormat.SetpointSection, states + inputs, states, LawShift, Limit, 2 * inputs);
        file.AddMap(GainsFormat.MixerSection, outputs, inputs, MixerShift, DutyLimit, 0);
        file.Add(GainsFormat.WiringSection, (9 * sensors) + (6 * outputs) + 5);
        for (int i = 0; i < sensors; i++)
        {
            file.Add((int)SensorKind.Link, None, None, -Limit, Limit, 0, 0, 0, -1);
        }

        for (int i = 0; i < outputs; i++)
        {
            file.Add((int)OutputKind.FastDecayBridge, pins[2 * i], pins[(2 * i) + 1], 20000, 0, 0);
        }

        file.Add((int)Chip.Esp32, None, None, None, None);
        file.Add(GainsFormat.SafetySection, 4, 25, 25, 1, 3);
        file._words[2] = file._count + 1;
        return SampleGains.Sealed(SampleGains.Slice(file._words, 0, file._count + 1));
    }

    private void AddMap(int tag, int rows, int columns, int shift, int limit, int zerosBehind)
    {
        Add(tag, (rows * (5 + (2 * columns))) + zerosBehind);
        for (int i = 0; i < rows; i++)
        {
            Add(shift, -limit, limit);

            // The bias, then the coefficients.
            for (int j = -1; j < columns; j++)
            {
                int value = j < 0 || j % _axes == i % _axes ? (_random.Next() >> 8) | 1 : 0;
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
