using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Identification;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>
/// How hard and how long each output is nudged. A nudge goes forth, back, back and forth, which leaves a free mass
/// at rest where it was. It is cut down until, by the model, the robot stays well within its limits.
/// </summary>
internal sealed class NudgePlan
{
    public const double DefaultShare = 0.15;

    private const int ForthBackBackForth = unchecked((int)0x99999999);
    private const int BitsPerCycle = 4;
    private const double BitSeconds = 0.15;
    private const int MinTicksPerBit = 3;

    // A plant that falls over is let go for this many of its time constants, in which a tilt grows 4.5 times.
    private const double TimeConstantsOfFall = 1.5;
    private const double ShareOfLimits = 0.25;

    // How far from rest a robot that is held by hand may be, as a share of its limits.
    private const double UnrestShare = 0.05;

    private readonly GainsFile _file;
    private readonly int[] _levels;
    private readonly int _ticksPerBit;

    /// <param name="share">The most that an output is nudged, as a share of half its range.</param>
    public NudgePlan(CompiledDesign design, double share)
    {
        _file = design.Gains.File;
        Robot robot = design.Robot;
        if (robot.Mixer is null || _file.Gains.Wiring.Autopilot is not null)
        {
            throw new ImpossibleJobException(robot.Mixer is null
                ? $"{design.File.Path} has no [[outputs]], so there is nothing to nudge."
                : "Only its pilot can engage a board that flies with an autopilot, so the PC cannot nudge it.");
        }

        _levels = Array.ConvertAll(_file.Gains.Mixer, row => ExcitationPlan.LevelOf(row, share));
        Model = ModelOf(design);
        double[] room = [.. robot.States.Select(state => ShareOfLimits * state.Limits.Width / 2)];
        double fall = TimeConstantsOfFall * Model.StepsToGrow, bit = BitSeconds / _file.SampleTime;
        int bits = fall >= 2 * BitsPerCycle * bit ? 2 * BitsPerCycle : BitsPerCycle;
        _ticksPerBit = Math.Max(MinTicksPerBit, (int)Math.Round(Math.Min(bit, fall / bits)));
        while (_ticksPerBit > MinTicksPerBit && Overshoot(Model.Drift(bits * _ticksPerBit)) > 1)
        {
            _ticksPerBit = Math.Max(MinTicksPerBit, _ticksPerBit * 3 / 4);
        }

        Ticks = bits * _ticksPerBit;
        if ((long)Ticks * _file.Gains.PeriodMicros > ExcitationFormat.MaxNudgeMicros)
        {
            throw new ImpossibleJobException(
                $"At this sample time a nudge would last {Format.Number(Seconds)} s, and the board allows "
                + $"{ExcitationFormat.MaxNudgeMicros / 1e6} s without its law. Check the wiring at a faster rate.");
        }

        for (int output = 0; output < _levels.Length; output++)
        {
            double overshoot = Enumerable.Range(0, 2).Max(round =>
                Overshoot(Model.Excursions(output, Drive(output, PlannedSigns(round)))));
            _levels[output] = Math.Max(1, (int)(_levels[output] / Math.Max(1, overshoot)));
        }

        Model = ModelOf(design);

        double Overshoot(double[] excursions) => excursions.Zip(room, (excursion, free) => excursion / free).Max();
    }

    public NudgeModel Model { get; }

    public int Ticks { get; }

    public double Seconds => Ticks * _file.SampleTime;

    /// <summary>Whether the robot, left to itself, would fall within a few seconds.</summary>
    public bool Falls => Model.StepsToGrow * _file.SampleTime < 5;

    /// <summary>As a share of half the output's range.</summary>
    public double Share(int output) =>
        2.0 * _levels[output] / (_file.Gains.Mixer[output].Max - _file.Gains.Mixer[output].Min);

    /// <summary>Every other round begins backwards.</summary>
    public ExcitationPlan For(int output, int round) => new(
        Ticks,
        _ticksPerBit,
        [.. Enumerable.Repeat(
            round % 2 == 0 ? ForthBackBackForth : ~ForthBackBackForth, ExcitationFormat.PatternWords)],
        [.. _levels.Select((level, i) => i == output ? level : 0)]);

    public int[] PlannedSigns(int round) => [.. Enumerable.Range(0, Ticks).Select(tick =>
        ((ForthBackBackForth >> (tick / _ticksPerBit)) & 1) == round % 2 ? -1 : 1)];

    /// <summary>The share of a whole nudge at each tick. An output at the end of its range goes one way only.</summary>
    public double[] Drive(int output, int[] signs)
    {
        MapRow row = _file.Gains.Mixer[output];
        long rest = (row.Dot(_file.Gains.IdleInputs) + row.Bias) >> row.Shift;
        return Array.ConvertAll(signs, sign =>
            (double)(Math.Clamp(rest + (sign * _levels[output]), row.Min, row.Max) - rest) / _levels[output]);
    }

    private NudgeModel ModelOf(CompiledDesign design) => new(
        design.File.Problem,
        design.Robot.Unmixer! * CreateMatrix.DenseOfDiagonalArray(
            [.. _levels.Select((level, output) => level * _file.OutputStep(output))]),
        [.. design.Robot.States.Select(state => UnrestShare * state.Limits.Width / 2)]);
}
