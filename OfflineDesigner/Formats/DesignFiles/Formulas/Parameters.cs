using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>The values under [parameters], by which the formulas of one design file are worked out.</summary>
internal sealed class Parameters
{
    private const int MaxCount = 1000;

    private readonly OrderedDictionary<string, Matrix<double>> _values = [];
    private readonly HashSet<string> _declared = [];

    /// <summary>Those that are single numbers, in the file's order.</summary>
    public IReadOnlyDictionary<string, double> Numbers => new OrderedDictionary<string, double>(
        _values.Where(each => each.Value.IsScalar()).Select(each => KeyValuePair.Create(each.Key, each.Value[0, 0])));

    /// <param name="replacements">Values that stand in for the file's. The formulas below them follow.</param>
    public void Read(TomlValue table, IReadOnlyDictionary<string, double> replacements)
    {
        if (table.Content is not OrderedDictionary<string, TomlValue> { Count: <= MaxCount } entries)
        {
            throw table.Expected($"a table of up to {MaxCount:N0} numbers or formulas, as in mass = 0.8");
        }

        _declared.UnionWith(entries.Keys);
        foreach ((string name, TomlValue value) in entries)
        {
            if (!Formula.IsName(name))
            {
                throw value.Mistake("a formula cannot name this. Use letters, digits and _, and begin with a letter.");
            }

            _values[name] = replacements.TryGetValue(name, out double number)
                ? FormulaMath.Scalar(number)
                : Matrix<double>.Build.DenseOfRowArrays(value.Rows());
        }
    }

    public Matrix<double>? Find(string name) => _values.GetValueOrDefault(name);

    public string ExplainUnknown(string name) => _declared.Contains(name)
        ? $"{Wording.Quote(name)} has no value yet. A parameter can use only those above it."
        : $"{Wording.Quote(name)} is not known."
            + (Suggestion.Nearest(name, [.. _declared, .. FormulaMath.Functions, "pi"]) is { } near && name.Length > 1
                ? $" Did you mean '{near}'?"
                : " Give it a value under [parameters].");
}
