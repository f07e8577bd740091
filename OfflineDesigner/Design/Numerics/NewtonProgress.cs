namespace RiskLqr.Design.Numerics;

/// <summary>Judges Newton's steps on a Riccati equation. A step's size is the error that was left before it.</summary>
/// <param name="confirmations">How many more small steps must follow the first before V is believed.</param>
internal sealed class NewtonProgress(int confirmations)
{
    private const double Tolerance = 1e-14;

    // From this error on, every step should be smaller than all before it.
    private const double CloseError = 1e-3;
    private const int MaxStalls = 6;

    private double _leastError = CloseError;
    private double _lastDetail = double.PositiveInfinity;
    private int _smallStepsInARow;
    private int _stalls;

    /// <summary>Whether V is right as a whole, relative to its largest entry.</summary>
    public bool IsVerified => _smallStepsInARow > confirmations;

    /// <summary>Whether another step is likely to improve K or the small entries of V.</summary>
    public bool IsImproving { get; private set; }

    /// <summary>Whether rounding keeps the error above the tolerance.</summary>
    public bool HasStalled => _stalls >= MaxStalls;

    public void Record(Dense stepOfV, Dense v, Dense stepOfK, Dense k)
    {
        double error = Ratio(stepOfV, v);
        bool isSmall = error <= Tolerance && k.IsFinite;
        _smallStepsInARow = isSmall ? _smallStepsInARow + 1 : 0;
        if (!isSmall && _leastError < CloseError && error >= _leastError)
        {
            _stalls++;
        }

        double detail = Math.Max(Lyapunov.RelativeToDiagonal(stepOfV, v), Ratio(stepOfK, k));
        IsImproving = !(detail <= Tolerance || detail >= _lastDetail / 2);
        (_lastDetail, _leastError) = (detail, Math.Min(error, _leastError));
    }

    private static double Ratio(Dense step, Dense whole) => step.MaxAbs() == 0 ? 0 : step.MaxAbs() / whole.MaxAbs();
}
