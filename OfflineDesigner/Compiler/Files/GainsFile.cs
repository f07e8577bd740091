using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>A gains file as the board's own reader accepts it, and what its numbers mean in physical units.</summary>
internal sealed class GainsFile
{
    public const int MaxBytes = GainsFormat.MaxWords * 4;

    private GainsFile(Gains gains)
    {
        Gains = gains;
        Description = DescriptionReader.Read(gains);
    }

    public Gains Gains { get; }

    public Description Description { get; }

    public double SampleTime => Gains.PeriodMicros / 1e6;

    /// <summary>The plant's own states, without the delayed inputs and the added states.</summary>
    public IReadOnlyList<ScaledSignal> PlantStates => [.. Description.States.Take(Gains.PlantStates)];

    /// <summary>The kinds of the last states of the estimate.</summary>
    public IReadOnlyList<AddedStateKind> AddedStates =>
        [.. (Gains.AddedStates?.Kinds ?? []).Select(kind => (AddedStateKind)kind)];

    public int InputDelay => (Gains.Estimator.Length - Gains.PlantStates - AddedStates.Count) / Gains.Law.Length;

    /// <summary>The rounded K.</summary>
    public Matrix<double> K => Physical(Gains.Law, InputStep, Description.States);

    /// <summary>The rounded l.</summary>
    public Vector<double> RiskTerm => LawTerm(Gains.RiskTerms);

    /// <summary>The rounded h.</summary>
    public Vector<double> MeanTerm => LawTerm(Gains.MeanTerms);

    /// <summary>The rounded estimator, over the last estimate, the last inputs and the measurements.</summary>
    public Matrix<double> Estimator => Physical(
        Gains.Estimator,
        state => Description.States[state].Scale.Step,
        [.. Description.States, .. Description.Inputs, .. Description.Sensors]);

    /// <summary>The rounded mixer, in the units of <see cref="Robot.Mixer"/>.</summary>
    public Matrix<double> Mixer => Physical(Gains.Mixer, OutputStep, Description.Inputs);

    /// <exception cref="InvalidDataException">The bytes are refused. The message says why and what to do.</exception>
    public static GainsFile Open(byte[] bytes)
    {
        try
        {
            int[] words = Words.FromBytes(bytes);
            SectionCursor.Require(words is [GainsFormat.Magic, ..], GainsProblem.NotAGainsFile);
            SectionCursor.Require(bytes.Length % 4 == 0, GainsProblem.WrongLength);
            return new GainsFile(GainsReader.Read(words));
        }
        catch (GainsException refusal)
        {
            throw new InvalidDataException(BoardRefusals.Explain(refusal.Problem), refusal);
        }
    }

    public byte[] ToBytes() => Words.ToBytes(Gains.File);

    public Interval StateLimits(int state) => Limits(Description.States[state], Gains.Estimator[state]);

    public Interval InputLimits(int input) => Limits(Description.Inputs[input], Gains.Law[input]);

    public Interval PlausibleRange(int sensor)
    {
        Scale scale = Description.Sensors[sensor].Scale;
        double a = scale.ToValue(Gains.Wiring.Sensors[sensor].Min);
        double b = scale.ToValue(Gains.Wiring.Sensors[sensor].Max);
        return new Interval(Math.Min(a, b), Math.Max(a, b));
    }

    /// <summary>A state in counts, saturated at its limits as the law needs it.</summary>
    public int StateCounts(int state, double value) => Math.Clamp(
        Description.States[state].Scale.ToCounts(value), Gains.Estimator[state].Min, Gains.Estimator[state].Max);

    /// <summary>One step of an output's command: in microseconds for a pulse, of the supply for a bridge.</summary>
    public double OutputStep(int output) => WiringBuilder.CommandStep(Gains.Wiring.Outputs[output]);

    private static Interval Limits(ScaledSignal signal, MapRow row) =>
        new(signal.Scale.ToValue(row.Min), signal.Scale.ToValue(row.Max));

    private static Matrix<double> Physical(
        MapRow[] rows, Func<int, double> step, IReadOnlyList<ScaledSignal> columns) =>
        Matrix<double>.Build.Dense(rows.Length, columns.Count, (i, j) =>
            Math.ScaleB(rows[i].Coefficients[j], -rows[i].Shift) * step(i) / columns[j].Scale.Step);

    private double InputStep(int input) => Description.Inputs[input].Scale.Step;

    private Vector<double> LawTerm(long[] terms) =>
        Vector<double>.Build.Dense(terms.Length, i => Math.ScaleB(terms[i], -Gains.Law[i].Shift) * InputStep(i));
}
