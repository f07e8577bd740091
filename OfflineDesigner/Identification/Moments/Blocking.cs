using MathNet.Numerics.Distributions;

namespace RiskLqr.Identification;

/// <summary>
/// Measures how far a series remembers its past: it is averaged in blocks of 1, 2, 4, … values until neighbouring
/// blocks are uncorrelated (Flyvbjerg and Petersen, 1989, with the stopping test of Jonsson, 2018). Unlike the
/// correlation of neighbours alone, that also finds a slow drift under fast noise.
/// </summary>
internal sealed class Blocking
{
    private const int MinBlocks = 8;
    private const double FalseAlarmRate = 0.01;

    private readonly Level[] _levels = new Level[32];

    /// <summary>The correlation of each value with the next.</summary>
    public double LagOne => _levels[0].Correlation;

    /// <summary>The shortest blocks that are uncorrelated, or the longest that the series can tell about.</summary>
    public int Length => 1 << ChosenLevel();

    /// <summary>How many of these values tell as much about the mean as one independent value. At least 1.</summary>
    public double CorrelationTime
    {
        get
        {
            int chosen = ChosenLevel();
            Level level = _levels[chosen];
            double remaining = chosen == 0 ? 0 : Math.Max(0, level.Correlation);
            double time = (1 << chosen) * level.Variance * (1 + (2 * remaining)) / _levels[0].Variance;
            return time > 1 ? time : 1;
        }
    }

    /// <param name="value">The next value. The series' mean must not dwarf its spread.</param>
    public void Add(double value)
    {
        for (int index = 0; ; index++)
        {
            ref Level level = ref _levels[index];
            double previous = level.Last;
            level.Sum += value;
            level.Squares += value * value;
            level.Products += value * previous;
            level.First = level.Count == 0 ? value : level.First;
            level.Last = value;
            if (++level.Count % 2 == 1)
            {
                return;
            }

            value = (value + previous) / 2;
        }
    }

    private int ChosenLevel()
    {
        double[] evidence = [.. _levels.TakeWhile(level => level.Count >= MinBlocks)
            .Select(level => level.Count * Math.Pow(level.Correlation + (1.0 / level.Count), 2))];
        int chosen = 0;
        while (chosen < evidence.Length - 1
            && ChiSquared.CDF(evidence.Length - chosen, evidence[chosen..].Sum()) > 1 - FalseAlarmRate)
        {
            chosen++;
        }

        return chosen;
    }

    private struct Level
    {
        public int Count;
        public double Sum;
        public double Squares;
        public double Products;
        public double First;
        public double Last;

        public readonly double Variance => (Squares / Count) - (Mean * Mean);

        public readonly double Correlation => Variance > 0 ? Math.Clamp(CentredProducts / Count / Variance, -1, 1) : 0;

        private readonly double Mean => Sum / Count;

        private readonly double CentredProducts =>
            Products - (Mean * ((2 * Sum) - First - Last)) + ((Count - 1) * Mean * Mean);
    }
}
