using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Design;

/// <summary>
/// All that a design needs to know of a disturbance, under one weight Qc. Below, δ is the part of w that cannot be
/// foreseen: w − w̄, or the innovation if the disturbance has a memory.
/// </summary>
public sealed class DisturbanceMoments
{
    private readonly Disturbance _disturbance;

    internal DisturbanceMoments(Disturbance disturbance, Dense weight, Dense third, double fourth)
    {
        (_disturbance, SourceThird, M4) = (disturbance, third, fourth);
        MeanPenalty = weight.Dot(disturbance.Covariance);
    }

    /// <summary>The mean w̄.</summary>
    public Vector<double> Mean => _disturbance.Mean.ToVector();

    /// <summary>The covariance E δδ'.</summary>
    public Matrix<double> W => _disturbance.Covariance.ToMatrix();

    /// <summary>E δ(δ'Qc δ), which points along the heavy tail.</summary>
    public Vector<double> M3 => (_disturbance.Entry * SourceThird).ToVector();

    /// <summary>The variance of δ'Qc δ.</summary>
    public double M4 { get; }

    /// <summary>
    /// tr(Qc W). With m = x⁺ − δ, the risk is the mean square of x⁺'Qc x⁺ − m'Qc m − tr(Qc W), whatever the
    /// distribution, the filter and the delay.
    /// </summary>
    internal double MeanPenalty { get; }

    /// <summary>M3 before G is applied.</summary>
    internal Dense SourceThird { get; }
}
