using System.Globalization;
using System.Numerics;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>Finds out why a design is impossible, and says so in the user's names.</summary>
internal static class Refusals
{
    private const int MaxNames = 12;

    private const string SpeedAdvice = " If it is an encoder's angle and only the speed matters, leave the angle out "
        + "of the model, and give the sensor measures = \"speed\".";

    public static void UnlessStabilizable(Plant plant)
    {
        if (Reachability.FindHiddenMode(plant.StateMatrix, plant.InputMatrix) is { } mode)
        {
            throw new ImpossibleDesignException(
                DesignObstacle.NotStabilizable,
                $"The plant is not stabilizable: no input reaches {Describe(plant, mode)}, which does not decay. "
                + "Check A and B, add an input that acts on it, or leave it out of the model."
                + IntegralAdvice(mode, "a steady load"));
        }
    }

    /// <param name="plant">The plant.</param>
    /// <param name="weights">The state weights in force, side by side.</param>
    public static void UnlessDetectableByCost(Plant plant, Dense weights)
    {
        if (Reachability.FindHiddenMode(plant.StateMatrix.Transposed(), weights) is { } mode)
        {
            // No weight helps a plant that is not stabilizable either, so that is said first.
            UnlessStabilizable(plant);
            throw new ImpossibleDesignException(
                DesignObstacle.NotDetectable,
                $"The plant is not detectable through Q: the cost does not see {Describe(plant, mode)}, "
                + "which does not decay. Give it a weight in Q, however small."
                + (IsConstant(mode) ? SpeedAdvice : ""));
        }
    }

    public static void UnlessDetectableBySensors(Plant plant, Dense c)
    {
        if (Reachability.FindHiddenMode(plant.StateMatrix.Transposed(), c.Transposed()) is { } mode)
        {
            throw new ImpossibleDesignException(
                DesignObstacle.NotDetectable,
                $"The plant is not detectable from its sensors: none sees {Describe(plant, mode)}, "
                + "which does not decay. Add a sensor for it, or leave it out of the model."
                + IntegralAdvice(mode, "the integral of an error"));
        }
    }

    public static void UnlessSensorsFindBiases(AugmentedPlant model)
    {
        if (!model.Sensors.Biases.IsEmpty)
        {
            UnlessDetectableBySensors(model.Plant, model.Sensors.UsedRows);
            Dense c = Selection.Of(model.Sensors.Used, model.Sensors.Sensors) * model.C;
            if (Reachability.FindHiddenMode(model.A.Transposed(), c.Transposed()) is { } mode)
            {
                string[] names = [.. model.Plant.StateNames, .. model.Added.Select(state => state.Name)];
                throw new ImpossibleDesignException(
                    DesignObstacle.NotDetectable,
                    $"The sensors cannot tell these apart at rest: {List([.. mode.States.Select(i => names[i])])}. "
                    + "Add a sensor without a bias for that state, or give the gyro track_offset = false.");
            }
        }
    }

    public static void UnlessDisturbed(Plant plant, Dense covariance)
    {
        if (Reachability.FindHiddenMode(plant.StateMatrix, covariance) is { } mode)
        {
            throw new ImpossibleDesignException(
                DesignObstacle.NotStabilizable,
                $"The Kalman filter is not stabilizable: no disturbance reaches {Describe(plant, mode)}, so the "
                + "filter would trust its model there and ignore the sensors. Add a disturbance that acts on it, "
                + "however small.");
        }
    }

    public static ImpossibleDesignException Unverified(string what) => new(
        DesignObstacle.NoVerifiedSolution,
        $"No solution of {what} passed verification: the problem is too ill-conditioned. Check that A is in "
        + "discrete time, that the inputs reach every growing mode firmly, and that the weights, mu and the states' "
        + "units are not too many decades apart.");

    /// <summary>For searches that push a parameter until the solver gives out: null from there on.</summary>
    public static T? UnlessUnverified<T>(Func<T> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (ImpossibleDesignException refusal) when (refusal.Obstacle == DesignObstacle.NoVerifiedSolution)
        {
            return null;
        }
    }

    public static string List(IReadOnlyList<string> names) => names.Count <= MaxNames
        ? string.Join(", ", names)
        : $"{string.Join(", ", names.Take(MaxNames))} and {names.Count - MaxNames} more";

    private static bool IsConstant(HiddenMode mode) => (mode.Pole - 1).Magnitude < 1e-6;

    private static string IntegralAdvice(HiddenMode mode, string what) => IsConstant(mode)
        ? $" If it stands for {what}, leave it out, and name the states that must have no offset under [integral]."
        : "";

    private static string Describe(Plant plant, HiddenMode mode)
    {
        // Someone who wrote A in continuous time knows its poles as s, where z = exp(s·T).
        string pole = Describe(mode.Pole, mode.Pole.Magnitude);
        if (plant.IsSampled)
        {
            pole = $"z = {pole}, s = {Describe(Complex.Log(mode.Pole) / plant.SampleTime, 1 / plant.SampleTime)}";
        }

        string states = List([.. mode.States.Select(index => plant.StateNames[index])]);
        return $"the mode at {pole} ({(mode.States.Count == 1 ? "state" : "states")} {states})";
    }

    // A part far below the scale is rounding, which moves a repeated pole by its square root.
    private static string Describe(Complex pole, double scale)
    {
        double Cleaned(double part) => Math.Abs(part) < 1e-6 * scale ? 0 : part;
        double real = Cleaned(pole.Real), imaginary = Math.Abs(Cleaned(pole.Imaginary));
        return imaginary == 0
            ? string.Create(CultureInfo.InvariantCulture, $"{real:G6}")
            : string.Create(CultureInfo.InvariantCulture, $"{real:G6} ± {imaginary:G6}i");
    }
}
