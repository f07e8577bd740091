namespace RiskLqr.Shared;

/// <summary>
/// The estimator for a robot whose motors are off, and which a hand or the floor therefore holds. It has the rows,
/// columns and limits of the filter that it stands in for.
/// </summary>
internal static class HeldEstimator
{
    public const int Tag = 'H' | ('E' << 8) | ('L' << 16) | ('D' << 24);

    public static MapRow[] Read(SectionCursor cursor, Gains gains)
    {
        long[] magnitudes = gains.SignalMagnitudes();
        MapRow[] rows = cursor.Map(gains.Estimator.Length, magnitudes.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            SectionCursor.Require(
                rows[i].Min == gains.Estimator[i].Min && rows[i].Max == gains.Estimator[i].Max,
                GainsProblem.ValueOutOfRange);
            SectionCursor.Require(rows[i].RoomLeft(magnitudes) >= 0, GainsProblem.CouldOverflow);
        }

        return rows;
    }
}
