using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Design;

/// <summary>
/// The steady-state Kalman filter ẑ = z⁻ + L(y − Cz⁻), in filter form: the estimate uses this step's measurement.
/// Its matrices are sized for the state of the <see cref="LoopModel"/>, with zeros for the delayed inputs.
/// </summary>
public sealed class KalmanFilter
{
    private readonly Dense _innovationCovariance;

    internal KalmanFilter(AugmentedPlant model)
    {
        Dense a = model.A, c = model.C, noise = model.Sensors.NoiseCovariance;
        (Dense gain, RiccatiSolution solution) = FilterGain.For(model);
        Dense kept = Dense.Identity(a.Rows) - (gain * c), predicted = solution.V.Rounded;
        IsStateMeasured = model.Sensors.IsExact;
        IsOptimal = !IsStateMeasured && model.Constants == 0 && model.Sensors.Ignored.IsEmpty;
        if (IsOptimal)
        {
            _innovationCovariance = solution.H.Rounded.Symmetrized();
        }
        else
        {
            // The gain was made for other noise than the true one: Π = A(I − LC)Π(I − LC)'A' + ALNL'A' + W
            predicted = Lyapunov.Solve((a * kept).Widened(), model.Covariance + noise.MappedBy(a * gain))?.Rounded
                ?? throw Refusals.Unverified("the filter");
            _innovationCovariance = predicted.MappedBy(c) + noise;
        }

        Gain = model.InLoopRows(gain);
        OutputMatrix = model.InLoopColumns(c);
        SensorNoise = noise;
        CorrectionCovariance = _innovationCovariance.MappedBy(Gain);
        Error = model.InLoopRows(model.InLoopColumns(predicted.MappedBy(kept) + noise.MappedBy(gain)));
        Poles = Spectrum.Eigenvalues(kept * a);
    }

    /// <summary>The filter gain: a row for each state of the loop and a column for each sensor.</summary>
    public Matrix<double> L => Gain.ToMatrix();

    /// <summary>The measurement matrix.</summary>
    public Matrix<double> C => OutputMatrix.ToMatrix();

    /// <summary>The covariance of z − ẑ.</summary>
    public Matrix<double> ErrorCovariance => Error.ToMatrix();

    /// <summary>The covariance of y − Cz⁻.</summary>
    public Matrix<double> InnovationCovariance => _innovationCovariance.ToMatrix();

    /// <summary>The poles of the estimation error, slowest first.</summary>
    public IReadOnlyList<Complex> Poles { get; }

    /// <summary>
    /// Whether each of the plant's states has an exact sensor, so that the filter serves the added states.
    /// </summary>
    public bool IsStateMeasured { get; }

    /// <summary>
    /// Whether the gain is the best for the true noise. The error is then uncorrelated with the estimate.
    /// </summary>
    internal bool IsOptimal { get; }

    internal Dense Gain { get; }

    internal Dense OutputMatrix { get; }

    internal Dense SensorNoise { get; }

    internal Dense Error { get; }

    /// <summary>The covariance of L(y − Cz⁻), which drives the estimate as w drives the state.</summary>
    internal Dense CorrectionCovariance { get; }
}
