namespace RiskLqr.BoardLink;

internal enum CaseResult
{
    Passed,
    Failed,

    /// <summary>The design gives the case nothing to check.</summary>
    Skipped,
}

internal sealed record HilCase(string Name, CaseResult Verdict, string Detail, TimeSpan Duration);

/// <summary>A word of a test's result in which the board and the PC differ, in counts.</summary>
/// <param name="Step">From 1 in each case, the steps before arming included.</param>
internal sealed record Difference(string Case, int Step, string Signal, int Board, int Reference)
{
    public override string ToString() =>
        $"At step {Step}, {Signal} is {Board} (0x{Board:X8}) on the board "
        + $"and {Reference} (0x{Reference:X8}) on the PC.";
}

/// <summary>Times in microseconds.</summary>
internal sealed record Spread(double Median, double P99, double Max)
{
    public static Spread Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        double Rank(double share) =>
            sorted.Length == 0 ? double.NaN : sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
        return new Spread(Rank(0.5), Rank(0.99), Rank(1));
    }
}

/// <summary>What a real-time test has measured.</summary>
/// <param name="Latency">From sending readings to having the outputs made of them, with the wait for the tick.</param>
/// <param name="RoundTrip">Of a status request: the line, both drivers and the board's answer.</param>
/// <param name="MissedDeadlines">By the board's own count, from arming on.</param>
/// <param name="LateSteps">Ticks that ran on old readings, because the PC or the line was late.</param>
/// <param name="LostResults">Ticks whose result the board dropped or the line lost.</param>
internal sealed record RealTimeFigures(
    Spread Latency,
    Spread RoundTrip,
    int WorstTickMicros,
    int WorstJitterMicros,
    int MissedDeadlines,
    int LateSteps,
    int LostResults,
    bool IsVirtual);

/// <summary>All that a test has found so far.</summary>
internal sealed class HilResults
{
    public List<HilCase> Cases { get; } = [];

    public bool Passed => Cases.All(each => each.Verdict != CaseResult.Failed);

    /// <summary>The armed steps of the lockstep case.</summary>
    public int Steps { get; set; }

    /// <summary>The steps of all cases that were compared.</summary>
    public long ComparedSteps { get; set; }

    /// <summary>The compared steps with any difference.</summary>
    public long Mismatches { get; set; }

    /// <summary>The first of each case that has one.</summary>
    public List<Difference> Differences { get; } = [];

    public RealTimeFigures? RealTime { get; set; }
}

/// <summary>Ends a case before its last line.</summary>
internal sealed class CaseEnd(CaseResult verdict, string detail) : Exception(detail)
{
    public CaseResult Verdict => verdict;

    public static CaseEnd Failure(string detail) => new(CaseResult.Failed, detail);

    public static CaseEnd Skip(string detail) => new(CaseResult.Skipped, detail);
}
