using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Compiler;

/// <summary>Every signal of a loop with its scale.</summary>
/// <param name="States">The plant's, then the delayed inputs.</param>
/// <param name="C">Measurements from states; without a filter it picks the plant's states.</param>
/// <param name="IsScaledByCompiler">For each sensor, whether its scale was left to the compiler.</param>
internal sealed record LoopSignals(
    IReadOnlyList<FixedSignal> States,
    IReadOnlyList<FixedSignal> Inputs,
    IReadOnlyList<FixedSignal> Sensors,
    Matrix<double> C,
    IReadOnlyList<bool> IsScaledByCompiler);
