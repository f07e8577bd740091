namespace RiskLqr.Formats;

/// <summary>A mistake in a formula, at a character counted from 0.</summary>
internal sealed class FormulaException(int position, string message) : Exception(message)
{
    public int Position => position;
}
