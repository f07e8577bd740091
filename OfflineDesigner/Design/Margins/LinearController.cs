using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Design;

/// <summary>
/// A law with its filter and its memory of delayed inputs, as one system from the measurements y to the commands u of
/// the same step: u = Cz + Dy + c and z⁺ = Az + By + a. It has no limits, and its setpoint is zero.
/// </summary>
/// <remarks>
/// z is the prediction of the <see cref="LoopModel"/>'s state. Without sensors, y is the plant's state, and the entries
/// of z that y replaces have zero columns.
/// </remarks>
public sealed class LinearController
{
    private readonly Dense _stateOffset;
    private readonly Dense _outputOffset;

    internal LinearController(DesignProblem problem, AffineLaw law)
    {
        LoopModel loop = problem.Loop;
        int n = problem.Plant.States;
        Sensors = loop.Filter?.OutputMatrix ?? Dense.Identity(n).Resized(n, loop.States);

        // ẑ = (I − LC)z + Ly
        Dense gain = loop.Filter?.Gain ?? Sensors.Transposed();
        Dense kept = Dense.Identity(loop.States) - (gain * Sensors);

        // u = Kẑ + l + h
        (OutputMatrix, Feedthrough) = (law.Gain * kept, law.Gain * gain);
        _outputOffset = law.RiskOffset + law.MeanOffset;

        // z⁺ = Aẑ + Bu + w̄
        StateMatrix = (loop.StateMatrix * kept) + (loop.InputMatrix * OutputMatrix);
        InputMatrix = (loop.StateMatrix * gain) + (loop.InputMatrix * Feedthrough);
        _stateOffset = (loop.InputMatrix * _outputOffset) + loop.Mean;
    }

    /// <summary>From z to z⁺.</summary>
    public Matrix<double> A => StateMatrix.ToMatrix();

    /// <summary>From y to z⁺.</summary>
    public Matrix<double> B => InputMatrix.ToMatrix();

    /// <summary>a, the constant in z⁺.</summary>
    public Vector<double> StateOffset => _stateOffset.ToVector();

    /// <summary>From z to u.</summary>
    public Matrix<double> C => OutputMatrix.ToMatrix();

    /// <summary>From y to u.</summary>
    public Matrix<double> D => Feedthrough.ToMatrix();

    /// <summary>c, the constant in u.</summary>
    public Vector<double> OutputOffset => _outputOffset.ToVector();

    internal Dense StateMatrix { get; }

    internal Dense InputMatrix { get; }

    internal Dense OutputMatrix { get; }

    internal Dense Feedthrough { get; }

    /// <summary>From the loop's true state to y.</summary>
    internal Dense Sensors { get; }
}
