namespace RiskLqr.Design.Numerics;

/// <summary>Sampling by zero-order hold. Math.NET has no matrix exponential.</summary>
internal static class MatrixExponential
{
    // With the argument's norm at most 2⁻⁸, the first term left out is below 1e-34.
    private const int NormExponent = -8;
    private const int Terms = 11;

    /// <summary>
    /// e^(AT) and ∫₀ᵀ e^(At) dt. A Taylor series with scaling and squaring, in double-double arithmetic: stiff and
    /// badly scaled plants keep a double's digits, and zeros that the structure implies stay exactly zero.
    /// </summary>
    public static (Dense Transition, DoubleDoubleMatrix Integral) Sample(Dense a, double time)
    {
        double norm = a.MaxAbs() * a.Rows * time;
        int halvings = norm > 0 ? Math.Clamp(Math.ILogB(norm), NormExponent - 1, 1024) + 1 - NormExponent : 0;
        double step = Math.ScaleB(time, -halvings);
        DoubleDoubleMatrix identity = Dense.Identity(a.Rows), scaled = a.Widened().Times(step);

        // I + X/2! + X²/3! + …
        DoubleDoubleMatrix series = identity;
        for (int k = Terms; k >= 2; k--)
        {
            series = identity + (scaled * series).Times((DoubleDouble)1 / k);
        }

        // Squaring E = e^X − I, not e^X, keeps the slow modes' digits.
        DoubleDoubleMatrix excess = scaled * series, integral = series.Times(step);
        for (int k = 0; k < halvings && excess.Rounded.IsFinite; k++)
        {
            DoubleDoubleMatrix factor = excess + identity + identity;
            (excess, integral) = (factor * excess, factor * integral);
        }

        return ((excess + identity).Rounded, integral);
    }
}
