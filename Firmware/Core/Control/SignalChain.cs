using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>The arithmetic of a tick, from readings to output commands. It decides nothing about safety.</summary>
internal sealed class SignalChain
{
    private const int ScaleBits = 30;

    /// <summary>
    /// The estimate, the inputs as last applied, and from <see cref="FirstReading"/> on the readings. Whoever writes
    /// here must keep each value within its range, or the overflow proof is void.
    /// </summary>
    public readonly int[] Signals;
    public readonly int FirstInput;
    public readonly int FirstReading;

    public readonly int[] Inputs;
    public readonly int[] Commands;

    public readonly AffineMap Estimator;
    public readonly AffineMap Law;
    public readonly Setpoint Setpoint;

    private readonly AffineMap _heldEstimator;
    private readonly AffineMap _mixer;
    private readonly MapRow[] _mixerRows;
    private readonly int _inputCount;

    public SignalChain(Gains gains)
    {
        _inputCount = gains.Law.Length;
        FirstInput = gains.Estimator.Length;
        FirstReading = FirstInput + _inputCount;
        Signals = AffineMap.NewSignals(FirstReading + gains.Wiring.Sensors.Length);
        Inputs = AffineMap.NewSignals(_inputCount);
        Commands = new int[gains.Mixer.Length];
        Estimator = NewEstimator(gains.Estimator, gains);
        _heldEstimator = gains.HeldEstimator == null ? Estimator : NewEstimator(gains.HeldEstimator, gains);
        Law = AffineMap.Apart(gains.Law);
        Setpoint = new Setpoint(gains, Law);
        _mixer = AffineMap.Apart(gains.Mixer);
        _mixerRows = gains.Mixer;
        SetApplied(gains.IdleInputs);
    }

    /// <summary>Updates the estimate, and returns whether it was clamped to a limit.</summary>
    public bool Estimate() => Estimator.Apply(Signals, Signals);

    /// <summary>The same for a robot whose motors have been off since the last tick.</summary>
    public bool EstimateHeld() => _heldEstimator.Apply(Signals, Signals);

    /// <summary>
    /// Runs the law and the mixer. <see cref="Inputs"/> ends as what <see cref="Commands"/> really give.
    /// </summary>
    public Saturation Control()
    {
        if (Setpoint.IsMoving)
        {
            Setpoint.Advance();
        }

        return (Law.Apply(Signals, Inputs) ? Saturation.Input : Saturation.None)
            | (_mixer.Apply(Inputs, Commands) ? ScaleInputsToFit() : Saturation.None);
    }

    /// <summary>Runs the mixer again, after <see cref="Inputs"/> were changed.</summary>
    public Saturation Mix() => _mixer.Apply(Inputs, Commands) ? ScaleInputsToFit() : Saturation.None;

    /// <summary>Tells the next estimate what the plant was given.</summary>
    public void SetApplied(int[] inputs) => Array.Copy(inputs, 0, Signals, FirstInput, _inputCount);

    /// <summary>An added state stays at its limit without a fault.</summary>
    private static AffineMap NewEstimator(MapRow[] rows, Gains gains)
    {
        // The held estimator does no less work than the filter, so that the timing measured before arming holds.
        AffineMap map = AffineMap.For(new MapPlan(rows, 0, true, gains.Estimator));
        map.IgnoreClampsFrom(rows.Length - (gains.AddedStates == null ? 0 : gains.AddedStates.Kinds.Length));
        return map;
    }

    /// <summary>Clamping one output alone would turn the robot; scaling all inputs keeps their direction.</summary>
    private Saturation ScaleInputsToFit()
    {
        long scale = 1L << ScaleBits;
        foreach (MapRow row in _mixerRows)
        {
            long wanted = (row.Dot(Inputs) + row.Bias) >> row.Shift;
            if (wanted > row.Max || wanted < row.Min)
            {
                long neutral = row.Bias >> row.Shift;
                long limit = wanted > row.Max ? row.Max : row.Min;
                long fits = ((limit - neutral) << ScaleBits) / (wanted - neutral);
                scale = fits < scale ? fits : scale;
            }
        }

        for (int i = 0; i < _inputCount; i++)
        {
            Inputs[i] = (int)(Inputs[i] * scale / (1L << ScaleBits));
        }

        _mixer.Apply(Inputs, Commands);
        return Saturation.Output;
    }
}
