using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// Works out arithmetic on numbers and matrices, written as in MATLAB. It can name parameters and the functions of
/// <see cref="FormulaMath"/>, and nothing else. The expression libraries for .NET read ^ as exclusive or, have no
/// matrices, and do not say where an unknown name stands.
/// </summary>
internal sealed partial class Formula
{
    private const int MaxNesting = 64;

    private readonly string _text;
    private readonly Parameters _parameters;
    private int _at;
    private int _depth;

    /// <summary>Directly inside [ ], a space can end an entry and a line break ends a row.</summary>
    private bool _isInMatrix;

    private Formula(string text, Parameters parameters) =>
        (_text, _parameters) = (text.Replace('\u2212', '-'), parameters);

    private char Next => _at < _text.Length ? _text[_at] : '\0';

    /// <summary>The value; a number is a 1×1 matrix.</summary>
    /// <exception cref="FormulaException">The text is no formula, or has no value.</exception>
    public static Matrix<double> Evaluate(string text, Parameters parameters)
    {
        var formula = new Formula(text, parameters);
        Matrix<double> value = formula.Sum();
        formula.Take(";");
        formula.SkipSpace();
        return formula._at == text.Length ? value : throw formula.Unexpected("an operator");
    }

    public static bool IsName(string text) => Name().Match(text) is { Success: true } name && name.Value == text;

    private Matrix<double> Sum()
    {
        Matrix<double> value = Product();
        while (!StartsNextEntry() && Take("+", "-") is { } sign)
        {
            value = Apply(_at - 1, sign, value, Product());
        }

        return value;
    }

    private Matrix<double> Product()
    {
        Matrix<double> value = Signed(Power);
        while (Take("*", "/", "\\", ".*", "./") is { } operation)
        {
            value = Apply(_at - 1, operation, value, Signed(Power));
        }

        return value;
    }

    // A sign binds less tightly than a power, so -x^2 is negative.
    private Matrix<double> Signed(Func<Matrix<double>> operand)
    {
        double sign = 1;
        while (Take("+", "-") is { } next)
        {
            sign *= next == "-" ? -1 : 1;
        }

        // Adding zero turns -0 into 0.
        return (sign * operand()) + 0;
    }

    private Matrix<double> Power()
    {
        Matrix<double> value = Transposed();
        if (Take("^", "**", ".^") is not { } operation)
        {
            return value;
        }

        value = Apply(_at - 1, operation == "**" ? "^" : operation, value, Signed(Transposed));
        return Take("^", "**", ".^") is null
            ? value
            : throw new FormulaException(
                _at - 1, "MATLAB and Python read a^b^c differently. Write (a^b)^c or a^(b^c).");
    }

    private Matrix<double> Transposed()
    {
        Matrix<double> value = Operand();
        for (; Next == '\''; _at++)
        {
            value = value.Transpose();
        }

        return value;
    }

    private Matrix<double> Operand()
    {
        SkipSpace();
        int start = _at;
        if (Take("(", "[") is { } bracket)
        {
            return bracket == "(" ? Nested(false, ")", Sum) : Nested(true, "]", Rows);
        }

        if (Read(Number()) is { } digits)
        {
            double number = double.Parse(digits, CultureInfo.InvariantCulture);
            return double.IsFinite(number)
                ? FormulaMath.Scalar(number)
                : throw new FormulaException(start, "This number is too large.");
        }

        string name = Read(Name()) ?? throw Unexpected("a number, a name or a bracket");
        if ((_parameters.Find(name) ?? FormulaMath.Constant(name)) is { } value)
        {
            return value;
        }

        if (!FormulaMath.Functions.Contains(name))
        {
            throw new FormulaException(start, _parameters.ExplainUnknown(name));
        }

        List<Matrix<double>> arguments = Take("(") is null
            ? throw Unexpected($"the argument of {name} in ( )")
            : Nested(false, ")", Arguments);
        return At(start, () => FormulaMath.Call(name, arguments));
    }

    private List<Matrix<double>> Arguments()
    {
        List<Matrix<double>> arguments = [Sum()];
        while (Take(",") is not null)
        {
            arguments.Add(Sum());
        }

        return arguments;
    }

    private Matrix<double> Rows()
    {
        Matrix<double>? above = null;
        for (SkipSpace(); Next is not (']' or '\0'); SkipSpace())
        {
            int start = _at;
            if (Take(";", "\n") is null)
            {
                Matrix<double> row = Row();
                above = above is null ? row : Apply(start, ";", above, row);
            }
        }

        return above ?? throw Unexpected("a number");
    }

    private Matrix<double> Row()
    {
        Matrix<double> row = Sum();
        while (true)
        {
            int end = _at;
            bool isParted = Take(",") is not null;
            SkipSpace();
            if (Next is ';' or '\n' or ']' or '\0')
            {
                return row;
            }

            row = isParted || _at > end ? Apply(_at, ",", row, Sum()) : throw Unexpected("an operator");
        }
    }

    private T Nested<T>(bool isMatrix, string closing, Func<T> read)
    {
        if (++_depth > MaxNesting)
        {
            throw new FormulaException(_at - 1, $"Brackets are nested more than {MaxNesting} deep, the limit.");
        }

        (bool outer, _isInMatrix) = (_isInMatrix, isMatrix);
        T value = read();
        if (Take(closing) is null)
        {
            throw Unexpected($"'{closing}'");
        }

        (_isInMatrix, _depth) = (outer, _depth - 1);
        return value;
    }

    // [a -b] has two entries; [a - b] and [a-b] have one.
    private bool StartsNextEntry() => _isInMatrix && SignOfEntry().IsMatch(_text, _at);

    /// <summary>Passes the first of the symbols that comes next, with the space before it.</summary>
    private string? Take(params ReadOnlySpan<string> symbols)
    {
        int start = _at;
        SkipSpace();
        foreach (string symbol in symbols)
        {
            if (_text.AsSpan(_at).StartsWith(symbol, StringComparison.Ordinal))
            {
                _at += symbol.Length;
                return symbol;
            }
        }

        _at = start;
        return null;
    }

    private string? Read(Regex token)
    {
        Match match = token.Match(_text, _at);
        _at += match.Length;
        return match.Success ? match.Value : null;
    }

    private void SkipSpace() => Read(_isInMatrix ? SpaceInLine() : Space());

    private FormulaException Unexpected(string wanted)
    {
        SkipSpace();
        string advice = Next == ',' ? " Use a decimal point, not a comma."
            : _at > 0 && _text.AsSpan(0, _at).TrimEnd() is [.., not ('+' or '-' or '*' or '/' or '^')]
                && (char.IsLetterOrDigit(Next) || Next == '(') ? " Write * between factors, and leave units out."
            : "";
        string found = _at == _text.Length ? "The formula ends" : $"{Wording.Quote([Next])} stands";
        return new FormulaException(_at, $"{found} where {wanted} is expected.{advice}");
    }

    private static Matrix<double> Apply(int position, string operation, Matrix<double> left, Matrix<double> right) =>
        At(position, () => FormulaMath.Apply(operation, left, right));

    private static Matrix<double> At(int position, Func<Matrix<double>> work)
    {
        try
        {
            return work();
        }
        catch (ArithmeticException mistake)
        {
            throw new FormulaException(position, mistake.Message);
        }
    }

    [GeneratedRegex(@"\G([0-9]+(\.(?![*/^.])[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\G[\p{L}_][\p{L}\p{M}\p{N}_]*")]
    private static partial Regex Name();

    [GeneratedRegex(@"\G([^\S\n]|\.\.\..*\n)+[-+]\S")]
    private static partial Regex SignOfEntry();

    // "..." continues a line, and after a space % begins a comment.
    [GeneratedRegex(@"\G([^\S\n]|\.\.\..*\n|(?<=[\s;\[])%.*)+")]
    private static partial Regex SpaceInLine();

    [GeneratedRegex(@"\G(\s|\.\.\..*\n)+")]
    private static partial Regex Space();
}
