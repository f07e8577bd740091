using System.Text.Json;

namespace RiskLqr.Design.Tests;

/// <summary>
/// Against SciPy: the values that Reference/make_references.py wrote, and another implementation's when those lie
/// beside the checkout.
/// </summary>
public class ReferenceTests
{
    private const double Tolerance = 1e-9;
    private const string Committed = "committed";

    public static TheoryData<string> Sources => [Committed, "outside"];

    [SkippableTheory]
    [MemberData(nameof(Sources))]
    public void The_papers_example_matches(string source) =>
        Matches(Reference(source, "paper"), Designer.SteadyState(Examples.Paper(), RiskGoal.Mu(1)));

    [SkippableTheory]
    [MemberData(nameof(Sources))]
    public void A_quarter_of_the_papers_risk_matches(string source) =>
        Matches(
            Reference(source, "paper-budget"), Designer.SteadyState(Examples.Paper(), RiskGoal.BudgetRatio(0.25)));

    [SkippableTheory]
    [MemberData(nameof(Sources))]
    public void The_skewed_example_matches(string source) =>
        Matches(Reference(source, "skewed"), Designer.SteadyState(Examples.Skewed(), RiskGoal.Mu(0.3)));

    [SkippableTheory]
    [MemberData(nameof(Sources))]
    public void The_skewed_horizon_matches(string source)
    {
        JsonElement expected = Reference(source, "skewed-horizon");
        HorizonDesign design = Designer.Horizon(
            Examples.Skewed(Rows([1, 0.2], [0.2, 0.3])), RiskGoal.Mu(0.3), 4, [1, -2]);

        Close(expected.GetProperty("cost").GetDouble(), design.Cost, Tolerance);
        Close(expected.GetProperty("risk").GetDouble(), design.Risk, Tolerance);
        for (int t = 0; t < 4; t++)
        {
            Matches(expected.GetProperty("stages")[t], design.Stages[t]);
        }
    }

    [Fact]
    public void A_sampled_pendulum_behind_a_filter_and_a_delay_matches()
    {
        JsonElement expected = Reference(Committed, "pendulum");
        Mat b = Rows([0], [2], [0], [-4]);
        var plant = Plant.FromContinuous(Rows([0, 1, 0, 0], [0, -0.2, -3, 0], [0, 0, 0, 1], [0, 0.4, 30, 0]), b, 0.02);
        Disturbance pushes = Disturbance.FromChannels(plant.Discretize(b), Channel.Mixture((0.9, 0, 0.1), (0.1, 3, 1)));
        var sensors = new Measurement(Rows([1, 0, 0, 0], [0, 0, 1, 0]), Diagonal(1e-6, 4e-6));
        var problem = new DesignProblem(plant, Diagonal(10, 1, 50, 1), 0.1, pushes, null, sensors, inputDelay: 1);

        SteadyStateDesign design = Designer.SteadyState(problem, RiskGoal.Mu(2));

        Matches(expected, design);
        Close(Rows(expected.GetProperty("L")), problem.Loop.Filter.L, Tolerance);
    }

    [Fact]
    public void Random_plants_have_the_same_Riccati_solutions() =>
        Assert.All(Reference(Committed, "riccati").EnumerateArray(), expected =>
        {
            Mat Read(string key) => Rows(expected.GetProperty(key));
            SteadyStateDesign design = Baselines.Lqr(new(new Plant(Read("A"), Read("B")), Read("Q"), Read("R")));

            Close(Read("V"), design.V, Tolerance);
            Close(Read("K"), design.Law.K, Tolerance);
            Close(expected.GetProperty("spectralRadius").GetDouble(), design.SpectralRadius, Tolerance);
        });

    private static JsonElement Reference(string source, string name) => JsonElement.Parse(File.ReadAllText(
        source == Committed
            ? Repository.PathOf($"tests/Design.Tests/Reference/{name}.json")
            : Repository.OutsideData($"reference/{name}.json")));

    private static void Matches(JsonElement expected, AffineLaw law)
    {
        Close(Rows(expected.GetProperty("K")), law.K, Tolerance);
        Close(Column(expected.GetProperty("l")), law.L, Tolerance);
        Close(Column(expected.GetProperty("h")), law.H, Tolerance);
    }

    private static void Matches(JsonElement expected, SteadyStateDesign design)
    {
        Matches(expected, design.Law);
        Close(expected.GetProperty("mu").GetDouble(), design.Mu.Value, Tolerance);
        Close(Rows(expected.GetProperty("V")), design.V, Tolerance);
        Close(expected.GetProperty("cost").GetDouble(), design.Cost, Tolerance);
        Close(expected.GetProperty("risk").GetDouble(), design.Risk, Tolerance);
        Close(Column(expected.GetProperty("stateMean")), design.StateMean, Tolerance);
        Close(expected.GetProperty("spectralRadius").GetDouble(), design.SpectralRadius, Tolerance);

        JsonElement moments = expected.GetProperty("moments");
        Close(Column(moments.GetProperty("mean")), design.Problem.Moments.Mean, Tolerance);
        Close(Rows(moments.GetProperty("W")), design.Problem.Moments.W, Tolerance);
        Close(Column(moments.GetProperty("M3")), design.Problem.Moments.M3, Tolerance);
        Close(moments.GetProperty("m4").GetDouble(), design.Problem.Moments.M4, Tolerance);
    }
}
