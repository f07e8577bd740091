namespace RiskLqr.Shared;

/// <summary>
/// The states at the end of the estimate that are neither the plant's nor delayed inputs: gusts, loads, and sensors'
/// lags and biases. One of them at its limit stays there, and is no fault.
/// </summary>
/// <param name="kinds">What each stands for. Only the PC tells the kinds apart.</param>
internal sealed class AddedStateList(int[] kinds)
{
    public const int Tag = 'X' | ('T' << 8) | ('R' << 16) | ('A' << 24);

    private const int MaxKind = 255;

    public readonly int[] Kinds = kinds;

    public static AddedStateList Read(SectionCursor cursor, Gains gains)
    {
        int[] kinds = new int[cursor.Word(1, gains.Estimator.Length - gains.PlantStates)];
        for (int i = 0; i < kinds.Length; i++)
        {
            kinds[i] = cursor.Word(0, MaxKind);
        }

        return new AddedStateList(kinds);
    }
}
