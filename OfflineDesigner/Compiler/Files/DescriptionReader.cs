using System.Text;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

internal static class DescriptionReader
{
    /// <exception cref="GainsException">The section is missing or damaged.</exception>
    public static Description Read(Gains gains)
    {
        var cursor = new SectionCursor(gains.File);
        SectionCursor.Require(cursor.Find(GainsFormat.DescriptionSection), GainsProblem.UnknownSection);
        var description = new Description(
            ReadText(cursor),
            ReadReal(cursor) is >= 0 and var mu ? mu : null,
            Repeat(gains.Estimator.Length, () => ReadSignal(cursor)),
            Repeat(gains.Law.Length, () => ReadSignal(cursor)),
            Repeat(gains.Wiring.Sensors.Length, () => ReadSignal(cursor)),
            Repeat(gains.Mixer.Length, () => ReadText(cursor)),
            Repeat(gains.Law.Length, () => ReadReal(cursor)));
        return description with { Motion = MotionNote.Read(gains, description) };
    }

    private static T[] Repeat<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

    private static ScaledSignal ReadSignal(SectionCursor cursor)
    {
        var signal =
            new ScaledSignal(ReadText(cursor), ReadText(cursor), new Scale(ReadReal(cursor), ReadReal(cursor)));
        SectionCursor.Require(signal.Scale.Step != 0, GainsProblem.ValueOutOfRange);
        return signal;
    }

    private static double ReadReal(SectionCursor cursor)
    {
        double value = BitConverter.Int64BitsToDouble(cursor.DoubleWord());
        SectionCursor.Require(double.IsFinite(value), GainsProblem.ValueOutOfRange);
        return value;
    }

    private static string ReadText(SectionCursor cursor)
    {
        int length = cursor.Word(0, GainsFormat.MaxWords * 4);
        return Encoding.UTF8.GetString(Words.ToBytes(Repeat((length + 3) / 4, cursor.Word)), 0, length);
    }
}
