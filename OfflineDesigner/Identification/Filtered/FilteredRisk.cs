using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// The risk per step of a run whose true states are not known. It comes from a model: the design's law and filter,
/// with nothing saturated, under a disturbance w = Gd that is not the one they were made for.
/// </summary>
internal sealed class FilteredRisk
{
    private readonly Matrix<double> _g;
    private readonly Matrix<double> _step;
    private readonly Matrix<double> _byInnovation;
    private readonly Matrix<double> _noise;
    private readonly Vector<double> _offset;

    /// <param name="truth">The plant with the memory and the noise that were found.</param>
    public FilteredRisk(SteadyStateDesign design, SensedPlant truth)
    {
        var controller = new LinearController(design.Problem, design.Law);
        LoopModel loop = truth.Problem.Loop;
        int size = loop.MovingStates, whole = size + controller.A.RowCount;
        Matrix<double> a = loop.A.Resize(size, size), b = loop.B.Resize(size, loop.B.ColumnCount);
        Matrix<double> c = loop.Filter!.C.Resize(controller.D.ColumnCount, size);

        // The true state z above the controller's ζ: z⁺ = Az + B(Cζ + Dy + c) + w and ζ⁺ = Aζ + By + a.
        Matrix<double> byReading = (b * controller.D).Stack(controller.B);
        _step = (a.Resize(whole, size) + (byReading * c)).Append((b * controller.C).Stack(controller.A));
        _offset = CreateVector.Dense([.. b * controller.OutputOffset, .. controller.StateOffset]);
        _noise = byReading * truth.Problem.Sensors.Noise * byReading.Transpose();
        _byInnovation = truth.Entry.Resize(size, truth.G.ColumnCount).Resize(whole, truth.G.ColumnCount);
        _g = truth.G;
    }

    /// <param name="e">The mean of d, and the higher cumulants of its innovation.</param>
    public double Under(Cumulants e, Matrix<double> qc)
    {
        int n = _g.RowCount, size = _step.RowCount;
        Matrix<double>? covariance =
            Lyapunov.Solve(_step, (_byInnovation * e.Covariance * _byInnovation.Transpose()) + _noise);
        if (covariance is null)
        {
            return double.NaN;
        }

        // risk = E m'Pm + 4 m̄'Qc M3 + m4, with P = 4 Qc W Qc and m the part of x⁺ that the present fixes.
        Matrix<double> w = _g * e.Covariance * _g.Transpose(), p = 4 * qc * w * qc;
        Vector<double> m = (CreateMatrix.DenseIdentity<double>(size) - _step)
            .Solve(_offset + (_g.Resize(size, _g.ColumnCount) * e.Mean)).SubVector(0, n);
        (Vector<double> m3, double m4) = e.Under(_g.Transpose() * qc * _g);
        return (p * (covariance.Resize(n, n) - w)).Trace() + (m * p * m) + (4 * (m * qc * _g * m3)) + m4;
    }
}
