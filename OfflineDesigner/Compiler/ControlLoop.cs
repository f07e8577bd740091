using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Compiler;

/// <summary>
/// A designed loop in physical units: x⁺ = Ax + Bu + w and u = Kx̂ + l + h. Here x is the plant's state,
/// then u(k−1) to u(k−d) under a delay, then the added states.
/// </summary>
internal sealed record ControlLoop
{
    public required double SampleTime { get; init; }

    public required Matrix<double> A { get; init; }

    public required Matrix<double> B { get; init; }

    public required Vector<double> MeanDisturbance { get; init; }

    public required Matrix<double> K { get; init; }

    /// <summary>l.</summary>
    public required Vector<double> RiskTerm { get; init; }

    /// <summary>h.</summary>
    public required Vector<double> MeanTerm { get; init; }

    public required Vector<double> InputMean { get; init; }

    /// <summary>Null if there are several budgets, each with its own.</summary>
    public double? Mu { get; init; }

    /// <summary>Null if the plant's whole state is measured, and no state is added.</summary>
    public LoopFilter? Filter { get; init; }

    public IReadOnlyList<AddedState> AddedStates { get; init; } = [];

    /// <summary>Whether there is a sensor for each of the plant's states, and no other.</summary>
    public bool IsStateMeasured => Filter?.IsStateMeasured ?? true;

    /// <summary>Where the delayed inputs end.</summary>
    public int FirstAddedState => A.RowCount - AddedStates.Count;

    public static ControlLoop Of(SteadyStateDesign design)
    {
        LoopModel model = design.Problem.Loop;
        return new ControlLoop
        {
            SampleTime = design.Problem.Plant.SampleTime,
            A = model.A,
            B = model.B,
            MeanDisturbance = model.DisturbanceMean,
            K = design.Law.K,
            RiskTerm = design.Law.L,
            MeanTerm = design.Law.H,
            InputMean = design.InputMean,
            Mu = design.Mu,
            Filter = model.Filter is { } filter
                ? new LoopFilter(
                    filter.C, filter.L, filter.IsStateMeasured, design.Problem.Measurement?.Noise.Diagonal())
                : null,
            AddedStates = model.AddedStates,
        };
    }
}

/// <summary>x̂ = x⁻ + L(y − Cx⁻), where x⁻ = Ax̂ + Bu + w̄. Both matrices span all of x.</summary>
/// <param name="NoiseVariances">For each sensor; null if they are exact.</param>
internal sealed record LoopFilter(
    Matrix<double> C, Matrix<double> L, bool IsStateMeasured = false, Vector<double>? NoiseVariances = null);
