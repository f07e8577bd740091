using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Design;

/// <summary>
/// A law and what it achieves per step in steady state: exactly, for the whole loop with filter and delay.
/// </summary>
public class Performance
{
    private readonly StationaryLoop _loop;

    internal Performance(StationaryLoop loop)
    {
        _loop = loop;
        Risk = loop.RiskOf(loop.Regulator.Risk);
        int steered = loop.Regulator.Loop.States - loop.Regulator.Loop.AddedStates.Count;
        Poles = Spectrum.Eigenvalues(loop.Transition.Rounded.Resized(steered, steered));
        if (Poles[0].Magnitude > 1)
        {
            // Stable in double-double precision, but by so little that rounding A + BK to doubles undoes it.
            throw Refusals.Unverified("the closed loop");
        }
    }

    /// <summary>The law u = Kx + l + h.</summary>
    public AffineLaw Law => _loop.Law;

    /// <summary>E[x'Qx + u'Ru].</summary>
    public double Cost => _loop.Cost;

    /// <summary>The mean predictive variance of x'Qc x, under the problem's Qc.</summary>
    public double Risk { get; }

    /// <summary>The mean of the plant's state.</summary>
    public Vector<double> StateMean => _loop.Mean.Resized(States, 1).ToVector();

    /// <summary>The covariance of the plant's state.</summary>
    public Matrix<double> StateCovariance => _loop.Covariance.Resized(States, States).ToMatrix();

    /// <summary>The mean of the input.</summary>
    public Vector<double> InputMean => _loop.InputMean.ToVector();

    /// <summary>The covariance of the input.</summary>
    public Matrix<double> InputCovariance => _loop.InputCovariance.ToMatrix();

    /// <summary>
    /// The eigenvalues of A + BK, slowest first, without those of the added states, which no law moves. A filter adds
    /// <see cref="KalmanFilter.Poles"/>.
    /// </summary>
    public IReadOnlyList<Complex> Poles { get; }

    /// <summary>The largest magnitude of any pole of the loop, the filter's included.</summary>
    public double SpectralRadius => Math.Max(Poles[0].Magnitude, _loop.Regulator.Loop.Filter?.Poles[0].Magnitude ?? 0);

    private int States => _loop.Regulator.Problem.Plant.States;
}
