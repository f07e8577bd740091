namespace RiskLqr.Identification;

/// <summary>What a plant was given and what its sensors read, by signal and then by row.</summary>
/// <param name="Stretches">The runs of usable rows that are one step apart.</param>
/// <param name="Delay">The plant feels each input so many rows after the one that holds it.</param>
internal sealed record Experiment(double[][] Inputs, double[][] Outputs, IReadOnlyList<Range> Stretches, int Delay)
{
    public int Count => Stretches.Sum(Length);

    /// <summary>Each usable row, in order.</summary>
    public IEnumerable<int> Rows =>
        Stretches.SelectMany(stretch => Enumerable.Range(stretch.Start.Value, Length(stretch)));

    public static int Length(Range stretch) => stretch.End.Value - stretch.Start.Value;

    /// <summary>
    /// Adds a row to the last stretch if it is the next step of that, and otherwise begins a stretch.
    /// </summary>
    public static void AddRow(List<Range> stretches, int row, bool follows)
    {
        if (follows && stretches is [.., var last] && last.End.Value == row)
        {
            stretches[^1] = last.Start..(row + 1);
        }
        else
        {
            stretches.Add(row..(row + 1));
        }
    }

    /// <summary>Leaves out the first rows of each stretch, whose inputs are not known.</summary>
    public static Experiment Of(double[][] inputs, double[][] outputs, IEnumerable<Range> stretches, int delay) => new(
        inputs,
        outputs,
        [.. stretches.Where(stretch => Length(stretch) > delay)
            .Select(stretch => (stretch.Start.Value + delay)..stretch.End)],
        delay);

    /// <summary>
    /// The usable rows from the one at <paramref name="start"/> to that before <paramref name="end"/>.
    /// </summary>
    public Experiment Part(int start, int end)
    {
        List<Range> kept = [];
        int before = 0;
        foreach (Range stretch in Stretches)
        {
            (int from, int to) = (Math.Max(start - before, 0), Math.Min(end - before, Length(stretch)));
            if (from < to)
            {
                kept.Add((stretch.Start.Value + from)..(stretch.Start.Value + to));
            }

            before += Length(stretch);
        }

        return this with { Stretches = kept };
    }

    public Experiment WithoutStretchesShorterThan(int rows) =>
        this with { Stretches = [.. Stretches.Where(stretch => Length(stretch) >= rows)] };
}
