using RiskLqr.Messages;

namespace RiskLqr.Formats.Tests;

/// <summary>Design files as people bring them from a textbook or from MATLAB.</summary>
public sealed class ModelAsWrittenTests : IDisposable
{
    private const string Cart = """
        [parameters]
        mass = 0.5
        drag = "3 * mass^2"

        [plant]
        sample_time = "1 / 50"
        continuous = true
        A = [[0, 1], [0, "-drag / mass"]]
        B = "[0; 1/mass]"

        [cost]
        tolerable_state = [0.1, inf]
        tolerable_input = "2 * mass"

        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Formulas_and_Brysons_rule_give_the_problem_of_their_numbers()
    {
        DesignFile file = Load(Cart);

        Assert.Equal(Math.Exp(-1.5 / 50), file.Plant.A[1, 1], 1e-15);
        Assert.Equal(2 * (1 - Math.Exp(-1.5 / 50)) / 1.5, file.Plant.B[1, 0], 1e-15);
        Assert.Equal([100, 0, 0, 0], file.Problem.Q.ToRowMajorArray());
        Assert.Equal(1, file.Problem.R[0, 0]);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Another_value_of_a_parameter_carries_into_those_below_it()
    {
        DesignFile heavier = Load(Cart).With(new Dictionary<string, double> { ["mass"] = 2 });

        Assert.Equal([("mass", 2), ("drag", 12)], heavier.Parameters.Select(each => (each.Key, each.Value)));
        Assert.Equal(Math.Exp(-6.0 / 50), heavier.Plant.A[1, 1], 1e-15);
    }

    [Fact]
    public void A_formula_stands_for_lists_ranges_diagonals_and_whole_numbers_too()
    {
        DesignFile file = Load(Cart.Replace("tolerable_state = [0.1, inf]", "Q = \"4 * mass\"") + """
            [disturbance]
            enters = "[0; 1] / mass"
            channels = [{ gaussian = { variance = "mass^2" } }]
            [limits]
            state = "[1 2] * mass"
            input = ["-mass", "2 * mass"]
            [safety]
            max_overruns = "4 * mass"
            """);

        Assert.Equal([2, 0, 0, 2], file.Problem.Q.ToRowMajorArray());
        Assert.Equal(file.Plant.B, file.Problem.Disturbance.G);
        Assert.Equal([0.5, 1], file.Robot.States.Select(state => state.Limits.Max));
        Assert.Equal((-0.5, 1), (file.Robot.Inputs[0].Limits.Min, file.Robot.Inputs[0].Limits.Max));
        Assert.Equal(2, file.Robot.Safety.MaxOverruns);
    }

    [Fact]
    public void Text_that_names_an_existing_file_is_that_file()
    {
        _folder.Write("mass", "0\n2\n");

        Assert.Equal(Load(Cart).Plant.B, Load(Cart.Replace("[0; 1/mass]", "mass")).Plant.B);
    }

    [Theory]
    [InlineData("-drag / mass", "-drag / mas", "line 8, plant.A[2][2], character 9 of", "-drag / mas\n            ^")]
    [InlineData("\"[0; 1/mass]\"", "'''\n[0\n 1/Mass]\n'''", "line 11, plant.B, character 4 of", "mean 'mass'?")]
    [InlineData("mass = 0.5", "mass = \"drag\"", "line 2, parameters.mass", "only those above it")]
    [InlineData("mass = 0.5", "\"the mass\" = 1", "line 2", "Use letters, digits and _")]
    [InlineData("\"3 * mass^2\"", "3 * mass", "line 3", "Put a formula in quotes")]
    [InlineData("[0; 1/mass]", "B.csv", "line 9, plant.B", "B.csv does not exist")]
    [InlineData("[0; 1/mass]", "[0; inf]", "line 9, plant.B", "expected finite numbers")]
    [InlineData("[0.1, inf]", "[0, inf]", "cost.tolerable_state[1]", "above 0, or inf")]
    [InlineData("\"2 * mass\"", "inf", "cost.tolerable_input", "a finite size")]
    [InlineData("[cost]", "[cost]\nQ = 1", "cost.tolerable_state", "'Q' is given too")]
    [InlineData("[cost]", "[cost]\nN = [0.1, 0]", "cost.N", "cross weight 2x'Nu is not supported")]
    [InlineData("[cost]", "D = 0\n[cost]", "plant.D", "feed-through (y = Cx + Du) is not supported")]
    [InlineData("[cost]", "[estimator]\nD = 1\n[cost]", "estimator.D", "is not supported")]
    [InlineData("[cost]", "[estimator]\nQ = 1\n[cost]", "estimator.Q", "process noise belongs under [disturbance]")]
    [InlineData("[cost]", "[estimator]\nRn = 1\n[cost]", "estimator.Rn", "is called 'noise'")]
    public void A_mistake_gets_its_place_and_the_way_out(string old, string edit, string place, string advice)
    {
        string message = Assert.Throws<MalformedInputException>(() => Load(Cart.Replace(old, edit))).Message;

        Assert.Contains(place, message);
        Assert.Contains(advice, message);
    }

    [Theory]
    [InlineData("[0 1; 0 0]", "", true)]
    [InlineData("[0 1; 89 0]", "", true)]
    [InlineData("[0 1; -2 -0.5]", "", true)]
    [InlineData("[0 1; 0 12]", "", true)]
    [InlineData("[0 1; 0 0]", "continuous = false", false)]
    [InlineData("[1 0.02; 1.8 1]", "", false)]
    [InlineData("[0.6 50; 0 0]", "", false)]
    public void A_forgotten_continuous_gets_a_warning(string a, string flag, bool isWarned)
    {
        DesignFile file = Load($"[plant]\nsample_time = 0.02\nA = '{a}'\nB = [0, 7]\n{flag}\n[cost]\nQ = 1\nR = 1");

        Assert.Equal(isWarned, file.Warnings.Any(warning => warning.Contains("add continuous = true")));
    }

    [Fact]
    public void A_filter_with_no_disturbance_is_told_what_is_missing()
    {
        DesignFile file = Load(Cart + "[estimator]\nC = [1, 0]\nnoise = 1e-4");

        Assert.Contains(
            "[disturbance] is missing", Assert.Throws<ImpossibleJobException>(file.SolveSteadyState).Message);
    }

    private DesignFile Load(string text) => DesignFile.Load(_folder.Write("my.toml", text));
}
