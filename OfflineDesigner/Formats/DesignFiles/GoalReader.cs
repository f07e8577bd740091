using RiskLqr.Design;
using RiskLqr.Design.Solving;

namespace RiskLqr.Formats;

/// <summary>The finite-horizon problem: so many steps from a known state.</summary>
internal sealed record Horizon(int Steps, double[] InitialState);

/// <summary>Reads [risk] and [horizon].</summary>
internal static class GoalReader
{
    /// <summary>The keys of [risk] that exclude each other.</summary>
    public static readonly string[] Goals =
        ["mu", "budget", "budget_ratio", "budgets", "stage_budget", "stage_budget_ratio"];

    public static Horizon ReadHorizon(TomlValue value, Plant plant, MatrixReader matrices)
    {
        TomlTable table = value.Table("steps", "x0");
        return new Horizon(
            table.Required("steps", "the number of steps").Integer(1, HorizonProblem.MaxSteps),
            table["x0"] is { } start ? matrices.Vector(start, plant.States, "state") : new double[plant.States]);
    }

    public static RiskGoal Read(TomlValue? risk, Plant plant, Horizon? horizon, MatrixReader matrices)
    {
        TomlTable? table = risk?.Table([.. Goals, "Qc"]);
        if (table?.AtMostOneOf(Goals) is not { } goal)
        {
            return RiskGoal.None;
        }

        TomlValue given = table[goal]!;
        return goal switch
        {
            "mu" => RiskGoal.Mu(given.NotNegative()),
            "budget" => RiskGoal.Budget(given.NotNegative()),
            "budget_ratio" => RiskGoal.BudgetRatio(given.NotNegative()),
            "budgets" => ReadBudgets(given, plant, matrices),
            "stage_budget" => RiskGoal.StageBudgets(ReadStages(given, horizon)),
            _ => RiskGoal.StageBudgetRatios(ReadStages(given, horizon)),
        };
    }

    private static RiskGoal ReadBudgets(TomlValue list, Plant plant, MatrixReader matrices)
    {
        var names = new Names();
        return RiskGoal.Budgets([.. list.Items().Select(ReadBudget)]);

        RiskBudget ReadBudget(TomlValue value)
        {
            TomlTable table = value.Table("name", "budget", "budget_ratio", "Qc");
            string name = names.Add(table.Required("name", "a name for this budget"));
            string kind = table.OneOf("budget", "budget_ratio");
            double amount = table[kind]!.NotNegative();
            MatrixArgument? qc = table["Qc"] is { } weight ? matrices.Symmetric(weight, plant.States, "state") : null;
            return ErrorLocator.On(
                table["Qc"] ?? value,
                () => kind == "budget" ? RiskBudget.Absolute(name, amount, qc) : RiskBudget.Ratio(name, amount, qc));
        }
    }

    private static double[] ReadStages(TomlValue value, Horizon? horizon) => horizon is null
        ? throw value.Mistake("stages need a [horizon]. Add one, or use budget or budget_ratio.")
        : [.. (value.IsList ? value.Items(horizon.Steps, "step") : [value]).Select(stage => stage.NotNegative())];
}
