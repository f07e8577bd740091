using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>The first two moments of a stable loop in steady state, over the states that move.</summary>
internal sealed class StationaryLoop
{
    private readonly Spread _spread;

    private StationaryLoop(Regulator regulator, AffineLaw law, DoubleDoubleMatrix transition, Spread spread)
    {
        (Regulator, Law, Transition, _spread) = (regulator, law, transition, spread);

        // x̄ = (I − F)⁻¹(B(l + h) + w̄) and ū = Kx̄ + l + h
        DoubleDoubleMatrix offset = law.RiskOffset.Widened() + law.MeanOffset;
        DoubleDoubleMatrix mean = Settled((regulator.B * offset) + regulator.Mean);
        Mean = mean.Rounded;
        InputMean = ((Feedback(regulator, law) * mean) + offset).Rounded;
        Cost = regulator.Q.Dot(Covariance) + regulator.Q.Quadratic(Mean)
            + regulator.R.Dot(InputCovariance) + regulator.R.Quadratic(InputMean);
    }

    public Regulator Regulator { get; }

    public AffineLaw Law { get; }

    /// <summary>F = A + BK.</summary>
    public DoubleDoubleMatrix Transition { get; }

    public Dense Mean { get; }

    public Dense Covariance => _spread.State;

    public Dense InputMean { get; }

    public Dense InputCovariance => _spread.Input;

    /// <summary>The covariance of the next state as the controller predicts it.</summary>
    public Dense SteeredCovariance => _spread.Steered;

    public double Cost { get; }

    /// <summary>Null when the law does not stabilize the plant, or its cost or risk overflows.</summary>
    public static StationaryLoop? Of(Regulator regulator, AffineLaw law)
    {
        DoubleDoubleMatrix transition = regulator.A + (regulator.B.Widened() * Feedback(regulator, law));
        Spread? spread = regulator.Loop.Filter is { IsOptimal: false } filter
            ? WithAnyFilter(regulator, law, transition, filter)
            : WithOptimalFilter(regulator, law, transition);
        if (spread is null)
        {
            return null;
        }

        var loop = new StationaryLoop(regulator, law, transition, spread);
        return double.IsFinite(loop.Cost + loop.RiskOf(regulator.Risk)) ? loop : null;
    }

    public double RiskOf(RiskTerm risk) => risk.Expected(Mean, _spread.Predicted);

    /// <summary>The law with another feedback gain that rests where this one does, under any load.</summary>
    public AffineLaw LawWithFeedback(Dense k)
    {
        Dense loads = Regulator.Loads, feedforward = Law.Gain.Block(0, k.Columns, k.Rows, loads.Columns);
        if (loads.Columns > 0)
        {
            feedforward += ((Feedback(Regulator, Law) - k) * Settled((Regulator.B * feedforward) + loads)).Rounded;
        }

        return new AffineLaw(k.Beside(feedforward), new Dense(k.Rows, 1), InputMean - (k * Mean));
    }

    private static Dense Feedback(Regulator regulator, AffineLaw law) =>
        law.Gain.Resized(law.Gain.Rows, regulator.A.Rows);

    private static Dense Mapped(DoubleDoubleMatrix covariance, DoubleDoubleMatrix map) =>
        (map * covariance * map.Transposed()).Rounded.Symmetrized();

    // The error is uncorrelated with the estimate whatever the noise's distribution, so the two covariances add and
    // only the estimate's depends on K. Without a filter there is no error.
    private static Spread? WithOptimalFilter(Regulator regulator, AffineLaw law, DoubleDoubleMatrix transition)
    {
        KalmanFilter? filter = regulator.Loop.Filter;
        if (Lyapunov.Solve(transition, filter?.CorrectionCovariance ?? regulator.W) is not { } estimate)
        {
            return null;
        }

        Dense steered = Mapped(estimate, transition), input = Mapped(estimate, law.Gain);
        return filter is null
            ? new Spread(estimate.Rounded, input, steered, steered)
            : new Spread(estimate.Rounded + filter.Error, input, steered, steered + filter.Error.MappedBy(regulator.A));
    }

    // The state and the error e = z − ẑ together: z⁺ = Fz − BKe + w and e⁺ = (I − LC)(Ae + w) − Lv.
    private static Spread? WithAnyFilter(
        Regulator regulator, AffineLaw law, DoubleDoubleMatrix transition, KalmanFilter filter)
    {
        LoopModel loop = regulator.Loop;
        int moving = loop.MovingStates, size = loop.States;
        Dense kept = Dense.Identity(size) - (filter.Gain * filter.OutputMatrix);
        Dense ofState = Dense.Identity(moving).Resized(moving, moving + size);
        Dense ofError = new Dense(size, moving).Beside(Dense.Identity(size));
        Dense intoState = ofState.Transposed(), intoError = ofError.Transposed();

        DoubleDoubleMatrix predicted = transition.Beside(-(regulator.B.Widened() * law.Gain));
        DoubleDoubleMatrix whole = (intoState * predicted) + (intoError * kept * loop.StateMatrix * ofError);
        Dense drive = loop.Covariance.MappedBy(intoState.Resized(moving + size, size) + (intoError * kept))
            + filter.SensorNoise.MappedBy(intoError * filter.Gain);
        return Lyapunov.Solve(whole, drive) is not { } joint ? null : new Spread(
            Mapped(joint, ofState),
            Mapped(joint, Feedback(regulator, law).Beside(-law.Gain)),
            Mapped(joint, predicted - (loop.StateMatrix.Resized(moving, size) * ofError)),
            Mapped(joint, predicted));
    }

    private DoubleDoubleMatrix Settled(DoubleDoubleMatrix push) =>
        (Dense.Identity(Transition.Rows) - Transition).Solve(push);

    /// <summary>Covariances. Predicted is that of the next state's mean, given the true present state.</summary>
    private sealed record Spread(Dense State, Dense Input, Dense Steered, Dense Predicted);
}
