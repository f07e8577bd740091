namespace RiskLqr.Identification;

/// <summary>
/// The products of up to four of some variables, by degree: x, y, xx, xy, yy, xxx and so on. Each names one joint
/// moment, and is held as the numbers of its factors in rising order: xxy is [0, 0, 1].
/// </summary>
internal sealed class Monomials
{
    public const int HighestDegree = 4;

    private readonly Dictionary<string, int> _indices;

    public Monomials(int variables)
    {
        Variables = variables;
        All = [.. Enumerable.Range(1, HighestDegree).SelectMany(Tuples).DistinctBy(Name)];
        _indices = All.Index().ToDictionary(monomial => Name(monomial.Item), monomial => monomial.Index);
    }

    public int Variables { get; }

    public IReadOnlyList<int[]> All { get; }

    /// <summary>Where the product of these variables, in any order, stands in <see cref="All"/>.</summary>
    public int IndexOf(int[] factors) => _indices[Name(factors)];

    /// <summary>Every ordered choice of so many variables, as in nested loops.</summary>
    public IEnumerable<int[]> Tuples(int degree) => degree == 0
        ? [[]]
        : from tuple in Tuples(degree - 1)
          from next in Enumerable.Range(0, Variables)
          select (int[])[.. tuple, next];

    /// <summary>The sum of each monomial over all steps of a series.</summary>
    public double[] Sums(double[][] series) => [.. All.Select(factors => Series.Product(series, factors).Sum())];

    private static string Name(int[] factors) => string.Join(' ', factors.Order());
}
