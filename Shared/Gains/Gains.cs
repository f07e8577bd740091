namespace RiskLqr.Shared;

/// <summary>What a gains file tells the board. Every signal is in counts; the PC alone knows their units.</summary>
/// <param name="estimator">A row per state, over the last estimate, the last applied inputs and the readings.</param>
/// <param name="law">A row per input, over the estimate. Its bias leaves out l and h.</param>
/// <param name="setpoint">
/// Over a setpoint for the plant's states: rows for the delayed inputs and the mean inputs that hold it there, then
/// a row per plant state for how far it would drift. A setpoint that clamps any of them is refused.
/// </param>
/// <param name="mixer">A row per output, over the inputs.</param>
internal sealed class Gains(MapRow[] estimator, MapRow[] law, MapRow[] setpoint, MapRow[] mixer, Wiring wiring)
{
    public readonly MapRow[] Estimator = estimator;
    public readonly MapRow[] Law = law;
    public readonly MapRow[] Setpoint = setpoint;
    public readonly MapRow[] Mixer = mixer;
    public readonly Wiring Wiring = wiring;

    /// <summary>The law's l and h, in the units of its sums.</summary>
    public long[] RiskTerms = new long[law.Length];
    public long[] MeanTerms = new long[law.Length];

    /// <summary>What stands in for each of the law's biases while there is a setpoint.</summary>
    public long[] SetpointBiases = new long[law.Length];

    /// <summary>The inputs that the plant feels while every output is at its safe value.</summary>
    public int[] IdleInputs = new int[law.Length];

    public int PeriodMicros;
    public int LinkTimeoutTicks;
    public int SensorTimeoutTicks;

    /// <summary>How many ticks of good readings the estimate needs before the board may arm.</summary>
    public int SettleTicks;
    public int MaxOverruns;

    // The optional sections, each null if the file has none.
    public MapRow[]? HeldEstimator;
    public ArmingWindow? ArmingWindow;
    public AddedStateList? AddedStates;
    public Motion? Motion;

    /// <summary>The whole file, if these gains were read from one.</summary>
    public int[] File = new int[0];

    public int Crc => File[File.Length - 1];

    public int PlantStates => Setpoint[0].Coefficients.Length;

    /// <summary>The size that each of the estimator's columns can reach. The other maps read a part of them.</summary>
    public long[] SignalMagnitudes()
    {
        long[] magnitudes = new long[Estimator.Length + Law.Length + Wiring.Sensors.Length];
        int next = 0;
        foreach (MapRow state in Estimator)
        {
            magnitudes[next++] = MapRow.Magnitude(state.Min, state.Max);
        }

        foreach (MapRow input in Law)
        {
            magnitudes[next++] = MapRow.Magnitude(input.Min, input.Max);
        }

        foreach (SensorBinding sensor in Wiring.Sensors)
        {
            magnitudes[next++] = MapRow.Magnitude(sensor.Min, sensor.Max);
        }

        return magnitudes;
    }
}
