using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>
/// The first two moments of a stable loop in steady state. A Kalman filter's error is uncorrelated with its
/// estimate whatever the noise's law, so the two covariances add and only the estimate's depends on K.
/// </summary>
internal sealed class StationaryLoop
{
    private readonly Dense _predictedCovariance;

    private StationaryLoop(Regulator regulator, AffineLaw law, DoubleDoubleMatrix transition, DoubleDoubleMatrix estimateCovariance)
    {
        (Regulator, Law, Transition) = (regulator, law, transition);
        LoopModel loop = regulator.Loop;

        // x̄ = (I − F)⁻¹(B(l + h) + w̄) and ū = Kx̄ + l + h
        DoubleDoubleMatrix offset = law.RiskOffset.Widened() + law.MeanOffset;
        DoubleDoubleMatrix mean = (Dense.Identity(loop.States) - transition).Solve((regulator.B * offset) + loop.Mean);
        Mean = mean.Rounded;
        InputMean = ((law.Gain * mean) + offset).Rounded;

        Covariance = estimateCovariance.Rounded;
        InputCovariance = (law.Gain * estimateCovariance * law.Gain.Transposed()).Rounded.Symmetrized();
        SteeredCovariance = (transition * estimateCovariance * transition.Transposed()).Rounded.Symmetrized();
        _predictedCovariance = SteeredCovariance;
        if (loop.Filter is { } filter)
        {
            Covariance += filter.Error;
            _predictedCovariance += filter.Error.MappedBy(regulator.A);
        }

        Cost = regulator.Q.Dot(Covariance) + regulator.Q.Quadratic(Mean)
            + regulator.R.Dot(InputCovariance) + regulator.R.Quadratic(InputMean);
    }

    public Regulator Regulator { get; }

    public AffineLaw Law { get; }

    /// <summary>F = A + BK.</summary>
    public DoubleDoubleMatrix Transition { get; }

    public Dense Mean { get; }

    public Dense Covariance { get; }

    public Dense InputMean { get; }

    public Dense InputCovariance { get; }

    /// <summary>The covariance of the next state as the controller predicts it.</summary>
    public Dense SteeredCovariance { get; }

    public double Cost { get; }

    /// <summary>Null when the law does not stabilize the plant, or its cost or risk overflows.</summary>
    public static StationaryLoop? Of(Regulator regulator, AffineLaw law)
    {
        DoubleDoubleMatrix transition = regulator.A + (regulator.B.Widened() * law.Gain);
        Dense drive = regulator.Loop.Filter?.CorrectionCovariance ?? regulator.W;
        if (Lyapunov.Solve(transition, drive) is not { } covariance)
        {
            return null;
        }

        var loop = new StationaryLoop(regulator, law, transition, covariance);
        return double.IsFinite(loop.Cost + loop.RiskOf(regulator.Risk)) ? loop : null;
    }

    public double RiskOf(RiskTerm risk) => risk.Expected(Mean, _predictedCovariance);
}
