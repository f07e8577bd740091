using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Moves the law to u = K(x − x*) + u* + l + h, where u* holds the plant at x*. Only the law's biases change, so a
/// setpoint that stands still costs a tick nothing.
/// </summary>
internal sealed class Setpoint
{
    /// <summary>Whether the next tick must call <see cref="Advance"/>. Only this class writes it.</summary>
    public bool IsMoving;

    /// <summary>The axes' signals in the last tick, or null unless the setpoint got where it is by moving.</summary>
    public int[]? AxisSignals;

    private readonly Gains _gains;
    private readonly MovingSetpoint? _moving;
    private readonly AffineMap _law;
    private readonly AffineMap _rest;
    private readonly long[] _biases;

    /// <summary>x*, with the delayed inputs; the mean input there; and the drift of each plant state.</summary>
    private readonly int[] _reference;

    public Setpoint(Gains gains, AffineMap law)
    {
        _gains = gains;
        _moving = gains.Motion == null ? null : new MovingSetpoint(gains, gains.Motion);
        _law = law;
        _rest = AffineMap.For(gains.Setpoint, gains.PlantStates);
        _biases = new long[gains.Law.Length];
        _reference = AffineMap.NewSignals(gains.PlantStates + gains.Setpoint.Length);
        Reset();
    }

    /// <summary>Returns to the origin.</summary>
    public void Reset()
    {
        _moving?.Reset();
        SetMoving(false);
        TakeBiasesOfOrigin();
        _law.SetBiases(_biases);
    }

    /// <summary>Takes the plant's states in counts, from <paramref name="at"/> on. A refusal changes nothing.</summary>
    public Outcome MoveTo(int[] words, int at)
    {
        int states = _gains.Estimator.Length;
        Array.Copy(words, at, _reference, 0, _gains.PlantStates);
        if (!IsWithin(_gains.Estimator, _gains.PlantStates, 0))
        {
            return Outcome.SetpointBeyondLimits;
        }

        if (_rest.Apply(_reference, _reference)
            || !IsWithin(_gains.Estimator, states, 0)
            || !IsWithin(_gains.Law, _biases.Length, states))
        {
            return Outcome.SetpointNotAtRest;
        }

        _moving?.GoTo(_reference);
        SetMoving(_gains.Motion != null && _gains.Motion.IsLimited);
        if (IsMoving)
        {
            return Outcome.Done;
        }

        for (int i = 0; i < _biases.Length; i++)
        {
            MapRow row = _gains.Law[i];
            long holding = _reference[states + i];
            _biases[i] = (holding << row.Shift) - row.Dot(_reference)
                + _gains.SetpointBiases[i] + _gains.RiskTerms[i] + _gains.MeanTerms[i];
        }

        _law.SetBiases(_biases);
        return Outcome.Done;
    }

    /// <summary>
    /// Takes a target and a speed for each axis, from <paramref name="at"/> on. A refusal changes nothing.
    /// </summary>
    public Outcome Drive(int[] words, int at)
    {
        if (_moving == null || !_moving.Order(words, at))
        {
            return Outcome.SetpointBeyondLimits;
        }

        SetMoving(true);
        return Outcome.Done;
    }

    public void EndDrive() => _moving?.EndDrive();

    /// <summary>Moves the setpoint on by a tick.</summary>
    public void Advance()
    {
        TakeBiasesOfOrigin();
        IsMoving = _moving!.Advance(_biases);
        _law.SetBiases(_biases);
    }

    private void SetMoving(bool isMoving)
    {
        IsMoving = isMoving;
        AxisSignals = isMoving ? _moving!.Signals : null;
    }

    private void TakeBiasesOfOrigin()
    {
        for (int i = 0; i < _biases.Length; i++)
        {
            _biases[i] = _gains.Law[i].Bias + _gains.RiskTerms[i] + _gains.MeanTerms[i];
        }
    }

    private bool IsWithin(MapRow[] ranges, int count, int first)
    {
        for (int i = 0; i < count; i++)
        {
            if (_reference[first + i] < ranges[i].Min || _reference[first + i] > ranges[i].Max)
            {
                return false;
            }
        }

        return true;
    }
}
