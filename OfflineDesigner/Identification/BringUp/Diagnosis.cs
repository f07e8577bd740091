namespace RiskLqr.Identification;

/// <summary>A mistake in the wiring.</summary>
/// <param name="Causes">Faults that the answers cannot tell apart, the likeliest first, with the factors found.</param>
internal sealed record Finding(IReadOnlyList<WiringFault> Causes);

/// <summary>The fewest mistakes in the wiring that explain the answers, found by a beam search.</summary>
internal sealed class Diagnosis
{
    // All in the logarithm of the likelihood. A fault must gain as much as an error of five standard deviations.
    private const double FaultPenalty = 12.5;
    private const double ScalePenalty = 2;
    private const double TieMargin = 6;
    private const double ProofMargin = 6;

    private const int BeamWidth = 24;
    private const int MaxFaults = 8;

    // With the tolerance on either side, these cover all sizes up to some thousands.
    private static readonly double[] Factors =
        [0, -1, .. new double[] { 5, 30, 180, 1000 }.SelectMany(size => new[] { size, -size, 1 / size, -1 / size })];

    private readonly Answers _answers;
    private readonly WiringFault[] _possible;
    private readonly Hookup _hookup;

    /// <param name="swaps">The signals that could have changed places.</param>
    public Diagnosis(Answers answers, IEnumerable<WiringFault> swaps)
    {
        _answers = answers;
        _possible = [.. Signals.SelectMany(at => Factors.Select(factor => new WiringFault(at.Side, at.Index, factor))),
            .. swaps];
        WiringFault[] best = WithFarOffScales(Polished(Search()));
        _hookup = HookupOf([.. best.Select(fault => Measured(fault, best))]);
        Findings = [.. best.Select((_, i) => new Finding(CausesOf(best, i)))];
        Unproven = [.. Signals.Where(at => !IsProven(_hookup, at.Side, at.Index))];
    }

    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>The signals whose answer is too faint to tell from none.</summary>
    public IReadOnlyList<(Side Side, int Index)> Unproven { get; }

    public IEnumerable<(Side Side, int Index)> Signals =>
    [
        .. Enumerable.Range(0, _answers.Outputs).Select(i => (Side.Output, i)),
        .. Enumerable.Range(0, _answers.Sensors).Select(i => (Side.Sensor, i)),
    ];

    /// <summary>A signal's answer as a multiple of the model's. NaN if the model expects none.</summary>
    public double Ratio(Side side, int index) => _answers.Ratio(_hookup, side, index);

    private Hookup HookupOf(WiringFault[] faults) => Hookup.Of(_answers.Outputs, _answers.Sensors, faults);

    private double Score(WiringFault[] faults) => _answers.Misfit(HookupOf(faults)) + faults.Sum(fault =>
        FaultPenalty + (fault.SwappedWith is null && fault.Factor is not (0 or -1) ? ScalePenalty : 0));

    private IEnumerable<WiringFault[]> WithOneMore(WiringFault[] faults) =>
        _possible.Where(next => !faults.Any(next.IsOnSameSignals)).Select(next => (WiringFault[])[.. faults, next]);

    // A swap may help only together with a reversal, so the search goes on for one step that gains nothing.
    private WiringFault[] Search()
    {
        WiringFault[] best = [];
        WiringFault[][] beam = [best];
        for (int depth = 1; depth <= Math.Min(best.Length + 2, MaxFaults) && beam.Length > 0; depth++)
        {
            beam = [.. beam.SelectMany(WithOneMore).OrderBy(Score).DistinctBy(Signature).Take(BeamWidth)];
            best = beam.Take(1).Prepend(best).MinBy(Score)!;
        }

        return best;

        static string Signature(WiringFault[] faults) =>
            string.Join(' ', faults.Select(fault => $"{fault with { Factor = Math.Sign(fault.Factor) }}").Order());
    }

    // Two faults that hide each other do not enter the beam one by one, but a near miss for one of them does.
    private WiringFault[] Polished(WiringFault[] faults) => faults
        .SelectMany((_, i) => WithOneMore([.. faults[..i], .. faults[(i + 1)..]]))
        .MinBy(Score) is { } other && Score(other) < Score(faults) - ScalePenalty ? Polished(other) : faults;

    // A wrong scale changes a sensor's noise along with its answer, so mending it gains too little for the search.
    private WiringFault[] WithFarOffScales(WiringFault[] faults)
    {
        Hookup hookup = HookupOf(faults);
        WiringFault? worst = Signals
            .Select(at => new WiringFault(at.Side, at.Index, _answers.Ratio(hookup, at.Side, at.Index)))
            .Where(scale => scale.Factor > 0 && Answers.IsFarOff(scale.Factor) && !faults.Any(scale.IsOnSameSignals)
                && IsProven(hookup, scale.Side, scale.Index))
            .MaxBy(scale => Math.Abs(Math.Log(scale.Factor)));
        return worst is null ? faults : WithFarOffScales([.. faults, worst]);
    }

    private WiringFault[] CausesOf(WiringFault[] best, int index)
    {
        double limit = Score(best) + TieMargin;
        return [.. WithOneMore([.. best[..index], .. best[(index + 1)..]])
            .Where(faults => Score(faults) <= limit)
            .Append([.. best[..index], .. best[(index + 1)..], best[index]])
            .OrderBy(Score)
            .Select(faults => Measured(faults[^1], faults))
            .DistinctBy(fault => fault with { Factor = 0 })];
    }

    // The search tries only a few factors. A small one that cannot be told from none is a dead signal.
    private WiringFault Measured(WiringFault fault, WiringFault[] all)
    {
        if (fault is not { SwappedWith: null, Factor: not 0 })
        {
            return fault;
        }

        Hookup hookup = HookupOf(all);
        double ratio = _answers.Ratio(hookup, fault.Side, fault.Index);
        bool isDead = Math.Abs(ratio) < 1 / Answers.Tolerance && !IsProven(hookup, fault.Side, fault.Index);
        return fault with { Factor = isDead ? 0 : ratio };
    }

    // A sensor that no output moves, by the model, has nothing to prove.
    private bool IsProven(Hookup hookup, Side side, int index) => double.IsNaN(_answers.Ratio(hookup, side, index))
        || _answers.Misfit(hookup.WithGain(side, index, 0)) > _answers.Misfit(hookup) + ProofMargin;
}
