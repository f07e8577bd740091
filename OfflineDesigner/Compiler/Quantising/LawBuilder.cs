using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Rounds u = Kx̂ + l + h, keeping l and h apart and leaving room in each sum for a setpoint.</summary>
internal sealed class LawBuilder
{
    private readonly bool _hasGustsAndLoads;

    public LawBuilder(ControlLoop loop, LoopSignals signals, int plantStates)
    {
        bool Has(AddedStateKind kind) => loop.AddedStates.Any(state => state.Kind == kind);
        _hasGustsAndLoads = Has(AddedStateKind.Gust) && Has(AddedStateKind.Load);
        int m = signals.Inputs.Count;
        Rows = new MapRow[m];
        RiskTerms = new long[m];
        MeanTerms = new long[m];
        SetpointBiases = new long[m];
        Errors = new double[m];
        Reaches = new double[m];
        for (int i = 0; i < m; i++)
        {
            FixedSignal input = signals.Inputs[i];
            double step = input.Scale.Step;
            double risk = loop.RiskTerm[i] / step;
            double mean = loop.MeanTerm[i] / step;

            // The setpoint's map gives u* + ū, for the input and for its delayed copies; this takes ū out again.
            double delayedMeans = Enumerable.Range(0, loop.FirstAddedState - plantStates)
                .Sum(j => loop.K[i, plantStates + j] * loop.InputMean[j % m]);
            double atSetpoint = (delayedMeans - loop.InputMean[i]) / step;

            var exact = new ExactRow(loop.K.Row(i), signals.States, 0, input);
            double reach = exact.Reach + Math.Abs(risk) + Math.Abs(mean);
            Reaches[i] = reach / input.Magnitude;
            Rows[i] = exact.Quantise(Math.Max(reach, input.Magnitude + Math.Abs(atSetpoint)))
                ?? throw TooFarBeyondLimit(i, input, "which could overflow a sum");

            int shift = Rows[i].Shift;
            RiskTerms[i] = ExactRow.Round(risk, shift);
            MeanTerms[i] = ExactRow.Round(mean, shift);
            SetpointBiases[i] = ExactRow.Round(atSetpoint, shift) + ExactRow.Half(shift);
            Errors[i] = (exact.ErrorBound(Rows[i]) + Math.ScaleB(1, -shift)) * step;
        }
    }

    public MapRow[] Rows { get; }

    public long[] RiskTerms { get; }

    public long[] MeanTerms { get; }

    public long[] SetpointBiases { get; }

    /// <summary>The law's own error on each input, in its units, for an exact estimate.</summary>
    public double[] Errors { get; }

    /// <summary>How many times its limit states within theirs can ask of each input.</summary>
    public double[] Reaches { get; }

    public RobotException TooFarBeyondLimit(int index, FixedSignal input, string consequence) => new(
        RobotPart.InputLimits,
        FormattableString.Invariant(
            $"States within their limits can ask {Reaches[index]:G3} times its limit of {input.Signal.Name}, ")
        + $"{consequence}. Narrow the state limits, widen this input's, or raise its weight in R."
        + (_hasGustsAndLoads ? " A shorter memory, or a longer time under [integral], may help too." : ""))
    { Index = index, IsMalformed = false };
}
