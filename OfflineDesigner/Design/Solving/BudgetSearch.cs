using System.Globalization;

namespace RiskLqr.Design.Solving;

/// <summary>
/// From budgets to multipliers, in steady state or over a horizon; or to the reason why there are none.
/// </summary>
internal static class BudgetSearch
{
    private const double Aim = 1e-11;
    private const double Promise = 1e-8;
    private const int MaxFloorsToTry = 4;

    public static (T Solution, BudgetResult[] Results) Meet<T>(
        Func<double[], T> solve, IReadOnlyList<RiskBudget> budgets, IReadOnlyList<string> names)
        where T : class, ILagrangianMinimum
    {
        T plain = solve(new double[budgets.Count]);
        double[] limits = [.. budgets.Select((budget, i) => budget.LimitGiven(plain.Risks[i]))];
        T found = budgets.Count == 1 ? MeetOne(solve, plain, limits[0]) : MeetSeveral(solve, plain, limits, names);
        return (found, [.. names.Select((name, i) =>
            new BudgetResult(name, limits[i], found.Risks[i], plain.Risks[i], found.Multipliers[i]))]);
    }

    private static T MeetOne<T>(Func<double[], T> solve, T plain, double limit)
        where T : class, ILagrangianMinimum
    {
        SingleBudget<T> search = Alone(solve, plain, 0);
        T found = search.Meet(limit, Aim) ?? throw BelowFloor("The budget", limit, search.Floor(), plain.Risks[0]);
        return found == plain || found.Risks[0] >= limit * (1 - Promise) ? found : throw NotMet();
    }

    private static T MeetSeveral<T>(Func<double[], T> solve, T plain, double[] limits, IReadOnlyList<string> names)
        where T : class, ILagrangianMinimum
    {
        (T last, bool isMet, bool isOutOfReach) = new SeveralBudgets<T>(solve, limits).Search(plain);
        if (isMet)
        {
            return last;
        }

        // A budget that is impossible even alone is the more useful thing to report.
        int[] exceeded = [.. Enumerable.Range(0, limits.Length).Where(i => last.Risks[i] > limits[i])];
        foreach (int i in exceeded.OrderByDescending(i => last.Risks[i] / limits[i]).Take(MaxFloorsToTry))
        {
            double floor = Alone(solve, plain, i).Floor();
            if (floor > limits[i])
            {
                throw BelowFloor($"The budget \"{names[i]}\"", limits[i], floor, plain.Risks[i]);
            }
        }

        throw !isOutOfReach ? NotMet() : new ImpossibleDesignException(
            DesignObstacle.BudgetBelowFloor,
            "Together the budgets lie below the risk floor: no law meets them all at once. Raise one or more of: "
            + $"{Refusals.List(Array.ConvertAll(exceeded, i => names[i]))}.");
    }

    private static SingleBudget<T> Alone<T>(Func<double[], T> solve, T plain, int index)
        where T : class, ILagrangianMinimum =>
        new(mu => solve([.. plain.Multipliers.Select((_, i) => i == index ? mu : 0)]), plain, index);

    private static ImpossibleDesignException BelowFloor(
        string subject, double limit, double floor, double plainRisk) => new(
        DesignObstacle.BudgetBelowFloor,
        string.Create(
            CultureInfo.InvariantCulture,
            $"{subject} of {limit:G6} is below the risk floor, {RoundedUp(floor):G6}, which no controller can go "
            + $"under. Plain LQR's risk is {plainRisk:G6}, so the smallest ratio that can be had is "
            + $"{Math.Min(1, RoundedUp(floor / plainRisk)):G6}. Raise the budget."),
        floor);

    // Upward, so that a figure copied from the message is one that can be met.
    private static double RoundedUp(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 5);
        return value > 0 ? Math.Ceiling(value / unit) * unit : 0;
    }

    private static ImpossibleDesignException NotMet() => new(
        DesignObstacle.NoVerifiedSolution,
        "No verified design meets the budget to 1e-8: it lies too near the risk floor. Raise it a little.")
    { IsAboutBudget = true };
}
