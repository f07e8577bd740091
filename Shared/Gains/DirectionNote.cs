namespace RiskLqr.Shared;

/// <summary>
/// The section that gives each sensor its <see cref="SensorBinding.Direction"/>. An older firmware passes over it, and
/// only misses an encoder that counts against its motor.
/// </summary>
internal static class DirectionNote
{
    public const int Tag = 't' | ('u' << 8) | ('r' << 16) | ('n' << 24);

    public static void Read(Gains gains)
    {
        var cursor = new SectionCursor(gains.File);
        if (cursor.Find(Tag))
        {
            foreach (SensorBinding sensor in gains.Wiring.Sensors)
            {
                sensor.Direction = cursor.Word(-1, 1);
            }
        }
    }
}
