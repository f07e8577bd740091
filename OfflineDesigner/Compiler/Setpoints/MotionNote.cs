using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>What the axes of a <see cref="Motion"/> mean. The board stores it and never reads it.</summary>
/// <param name="SpeedStates">The states that are the speed of a position.</param>
/// <param name="Reference">
/// The plant's states and then its inputs, from each axis's position, speed and acceleration. It is in physical units,
/// with time in ticks.
/// </param>
internal sealed record MotionNote(IReadOnlyList<int> SpeedStates, Matrix<double> Reference)
{
    public const int Tag = 'a' | ('x' << 8) | ('e' << 16) | ('s' << 24);

    /// <summary>Null if the gains have no motion.</summary>
    /// <exception cref="GainsException">The note is missing or damaged.</exception>
    public static MotionNote? Read(Gains gains, Description description)
    {
        if (gains.Motion is not { } motion)
        {
            return null;
        }

        var cursor = new SectionCursor(gains.File);
        SectionCursor.Require(cursor.Find(Tag), GainsProblem.UnknownSection);
        int flags = cursor.Word();
        Matrix<double> units = Units(gains, description);
        double[] entries = [.. units.Enumerate().Select(_ => (double)BitConverter.Int32BitsToSingle(cursor.Word()))];
        SectionCursor.Require(entries.All(double.IsFinite), GainsProblem.ValueOutOfRange);
        return new MotionNote(
            [.. Enumerable.Range(0, gains.PlantStates).Where(state => ((flags >> state) & 1) != 0)],
            units.PointwiseMultiply(
                Matrix<double>.Build.Dense(units.RowCount, Motion.SignalsPerAxis * motion.Axes.Length, entries)));
    }

    public void Write(SectionWriter file, Gains gains, Description description)
    {
        file.Add(SpeedStates.Sum(state => 1 << state));
        double[] entries = Reference.PointwiseDivide(Units(gains, description)).ToColumnMajorArray();
        file.Add([.. entries.Select(entry => entry == 0 ? 0 : BitConverter.SingleToInt32Bits((float)entry))]);
    }

    // The file holds counts per count, which fit single precision whatever the user's units are.
    private static Matrix<double> Units(Gains gains, Description description)
    {
        ScaledSignal[] rows = [.. description.States.Take(gains.PlantStates), .. description.Inputs];
        MotionAxis[] axes = gains.Motion!.Axes;
        return Matrix<double>.Build.Dense(rows.Length, Motion.SignalsPerAxis * axes.Length, (i, j) =>
            rows[i].Scale.Step / rows[axes[j / Motion.SignalsPerAxis].State].Scale.Step);
    }
}
