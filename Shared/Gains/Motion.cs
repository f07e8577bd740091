namespace RiskLqr.Shared;

/// <summary>
/// How the setpoint can move. The places where the plant can rest are told apart by a few of its states, the axes.
/// Each axis has three signals: its position in its state's counts, its speed, and its acceleration.
/// </summary>
/// <param name="rows">For each input, what the axes' signals add to its law. Their ranges are not used.</param>
internal sealed class Motion(MotionAxis[] axes, MapRow[] rows)
{
    /// <summary>For a motion that has limits, which an older firmware must not ignore.</summary>
    public const int Tag = 'M' | ('O' << 8) | ('V' << 16) | ('E' << 24);

    /// <summary>For one that has none. An older firmware passes over it, and only cannot drive at a speed.</summary>
    public const int NoteTag = 'm' | ('o' << 8) | ('v' << 16) | ('e' << 24);

    public const int SignalsPerAxis = 3;

    /// <summary>
    /// In place of an order's speed: go to the target at the axis's <see cref="MotionAxis.UsualSpeed"/>.
    /// </summary>
    public const int AsUsual = -1;

    public readonly MotionAxis[] Axes = axes;
    public readonly MapRow[] Rows = rows;

    /// <summary>Whether any axis turns a step into a smooth move.</summary>
    public bool IsLimited
    {
        get
        {
            bool isLimited = false;
            foreach (MotionAxis axis in Axes)
            {
                isLimited |= axis.UsualSpeed != 0;
            }

            return isLimited;
        }
    }

    /// <summary>Null if the file has no such note.</summary>
    public static Motion? ReadNote(Gains gains)
    {
        var cursor = new SectionCursor(gains.File);
        return cursor.Find(NoteTag) ? Read(cursor, gains) : null;
    }

    public static Motion Read(SectionCursor cursor, Gains gains)
    {
        var axes = new MotionAxis[cursor.Word(1, gains.Law.Length)];
        long[] magnitudes = new long[SignalsPerAxis * axes.Length];
        for (int i = 0, at = 0; i < axes.Length; i++)
        {
            MotionAxis axis = axes[i] = new MotionAxis
            {
                State = cursor.Word(0, gains.PlantStates - 1),
                Shift = cursor.Word(0, MotionAxis.MaxShift),
                MaxSpeed = cursor.Word(1, MotionAxis.FastestSpeed),
                MaxAcceleration = cursor.Word(1, 2 * MotionAxis.FastestSpeed),
            };
            axis.UsualSpeed = cursor.Word(0, axis.MaxSpeed);
            MapRow state = gains.Estimator[axis.State];
            SectionCursor.Require(state.Min <= 0 && state.Max >= 0, GainsProblem.ValueOutOfRange);
            magnitudes[at++] = MapRow.Magnitude(state.Min, state.Max);
            magnitudes[at++] = axis.MaxSpeed;
            magnitudes[at++] = axis.MaxAcceleration;
        }

        MapRow[] rows = cursor.Map(gains.Law.Length, magnitudes.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            SectionCursor.Require(rows[i].Shift <= gains.Law[i].Shift, GainsProblem.ValueOutOfRange);
            SectionCursor.Require(rows[i].RoomLeft(magnitudes) >= 0, GainsProblem.CouldOverflow);
        }

        return new Motion(axes, rows);
    }
}

/// <summary>Speeds are in 2^−Shift counts a tick, and accelerations in that unit a tick.</summary>
internal sealed class MotionAxis
{
    // With these, a position of 32 bits and the distance needed to brake both fit into 63.
    public const int MaxShift = 30;
    public const int FastestSpeed = 1 << 29;

    public int State;
    public int Shift;
    public int MaxSpeed;

    /// <summary>Twice <see cref="MaxSpeed"/> if there is no limit.</summary>
    public int MaxAcceleration;

    /// <summary>The speed of a move to a new setpoint, or 0 if that is a step.</summary>
    public int UsualSpeed;
}
