using RiskLqr.Shared;

namespace RiskLqr.Compiler;

internal static class MotionWriter
{
    public static void Write(SectionWriter file, Gains gains, Description description)
    {
        if (gains.Motion is not { } motion)
        {
            return;
        }

        if (motion.IsLimited)
        {
            file.Optional(Motion.Tag, motion, WriteBody);
        }
        else
        {
            file.Section(Motion.NoteTag, () => WriteBody(file, motion));
        }

        file.Section(MotionNote.Tag, () => description.Motion!.Write(file, gains, description));
    }

    private static void WriteBody(SectionWriter file, Motion motion)
    {
        file.Add(motion.Axes.Length);
        foreach (MotionAxis axis in motion.Axes)
        {
            file.Add(axis.State, axis.Shift, axis.MaxSpeed, axis.MaxAcceleration, axis.UsualSpeed);
        }

        file.AddMap(motion.Rows);
    }
}
