namespace RiskLqr.Formats.Tests;

public sealed class FormulaTests
{
    [Theory]
    [InlineData("1 + 2 * 3", 7)]
    [InlineData("1/2", 0.5)]
    [InlineData("8 / 4 / 2 - 3 - 1", -3)]
    [InlineData("-2^2", -4)]
    [InlineData("2^-2 * 8", 2)]
    [InlineData("2**3", 8)]
    [InlineData("1./4 + .5e1 + 2.", 7.25)]
    [InlineData("−(1 +\n 2)", -3)]
    [InlineData("sqrt(2)^2 + cos(pi) + sind(30)", 1.5)]
    [InlineData("max(1, -3) + log(exp(2))", 3)]
    [InlineData("[1 2] * [3; 4]", 11)]
    public void Arithmetic_follows_the_usual_rules(string formula, double value) =>
        Assert.Equal(value, Assert.Single(Assert.Single(Evaluate(formula))), 1e-14);

    [Theory]
    [InlineData("[0 1; 0 -3]", "0 1; 0 -3")]
    [InlineData("[0, 1;\n 0, -3;];", "0 1; 0 -3")]
    [InlineData("[\n 0 1 % position\n 0 ...\n -3\n]", "0 1; 0 -3")]
    [InlineData("[1 - 2, 1-2 +3 (4 -1) 2 *2]", "-1 -1 3 3 4")]
    [InlineData("[1 2]'", "1; 2")]
    [InlineData("1/2 * [2; 4]", "1; 2")]
    [InlineData("1 ./ [1 2].^2", "1 0.25")]
    [InlineData("[zeros(1) eye(1); -ones(1, 2)]", "0 1; -1 -1")]
    [InlineData("diag([1 2])", "1 0; 0 2")]
    [InlineData("inv([1 1; 0 2])", "1 -0.5; 0 0.5")]
    [InlineData("[1 1; 0 2] \\ [3; 4]", "1; 2")]
    public void Matrices_are_read_as_MATLAB_reads_them(string formula, string rows) =>
        Assert.Equal(rows, string.Join("; ", Evaluate(formula).Select(row => string.Join(' ', row))));

    [Theory]
    [InlineData("", 0, "The formula ends where a number")]
    [InlineData("2 * (1 + 3", 10, "')' is expected")]
    [InlineData("2 pi", 2, "Write * between factors")]
    [InlineData("[2pi]", 2, "Write * between factors")]
    [InlineData("0,5", 1, "decimal point")]
    [InlineData("1 + sqr(2)", 4, "Did you mean 'sqrt'?")]
    [InlineData("1 + 1/(2 - 2)", 5, "divides by zero")]
    [InlineData("1 + sqrt(-1)", 4, "not a finite real number")]
    [InlineData("10^400", 2, "not a finite real number")]
    [InlineData("2^3^2", 3, "(a^b)^c")]
    [InlineData("[1 2; 3]", 6, "This row has 1 entries")]
    [InlineData("[1 2] * [1 2]", 6, "1×2 and 1×2")]
    [InlineData("inv([1 2; 2 4])", 0, "no inverse")]
    [InlineData("zeros(1e9)", 0, "from 1 to 400")]
    [InlineData("System.IO.File.Delete(1)", 0, "'System' is not known")]
    public void A_mistake_is_placed_and_explained(string formula, int position, string phrase)
    {
        FormulaException mistake = Assert.Throws<FormulaException>(() => Evaluate(formula));
        Assert.Contains(phrase, mistake.Message);
        Assert.Equal(position, mistake.Position);
    }

    [Fact]
    public void Deep_nesting_is_refused_before_the_stack_ends() =>
        Assert.Contains("nested", Assert.Throws<FormulaException>(() => Evaluate(new string('(', 100_000))).Message);

    [Fact]
    public void Any_text_gives_a_value_or_a_mistake_within_it()
    {
        var random = new Random(1);
        string[] pieces = [.. "11.e -*/^()[];,'\n\0%".Select(char.ToString), "eye"];
        for (int trial = 0; trial < 3000; trial++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(10)));
            if (Record.Exception(() => Evaluate(text)) is { } thrown)
            {
                Assert.InRange(Assert.IsType<FormulaException>(thrown).Position, 0, text.Length);
            }
        }
    }

    private static double[][] Evaluate(string formula) => Formula.Evaluate(formula, new Parameters()).ToRowArrays();
}
