namespace RiskLqr.Shared;

/// <summary>How near its setpoint the robot must be before it may be armed.</summary>
/// <param name="distances">For each plant state, the largest distance in counts.</param>
/// <param name="switchWaitTicks">How long a switch that was turned on waits for that; 0 if it does not.</param>
internal sealed class ArmingWindow(int[] distances, int switchWaitTicks)
{
    public const int Tag = 'N' | ('E' << 8) | ('A' << 16) | ('R' << 24);
    public const int AnyDistance = int.MaxValue;

    public readonly int[] Distances = distances;
    public readonly int SwitchWaitTicks = switchWaitTicks;

    public static ArmingWindow Read(SectionCursor cursor, Gains gains)
    {
        int[] distances = new int[gains.PlantStates];
        for (int i = 0; i < distances.Length; i++)
        {
            distances[i] = cursor.Word(0, AnyDistance);
        }

        return new ArmingWindow(distances, cursor.Word(0, GainsFormat.MaxTicks));
    }
}
