using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Traces a refusal from the library or the compiler back to the key that caused it.</summary>
internal sealed class ErrorLocator(TomlValue document)
{
    /// <summary>Runs work whose refusals can only be about one value.</summary>
    public static T On<T>(TomlValue value, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidProblemException refusal)
        {
            throw value.Mistake(refusal.Message);
        }
    }

    /// <param name="obstacleKey">The key to blame if the design is impossible, where the caller knows it.</param>
    public T Run<T>(Func<T> work, string? obstacleKey = null)
    {
        try
        {
            return work();
        }
        catch (InvalidProblemException refusal)
        {
            throw Find(KeyOf(refusal.Part)).Mistake(refusal.Message);
        }
        catch (ImpossibleDesignException refusal)
        {
            throw Failure(obstacleKey ?? KeyOf(refusal), refusal.Message);
        }
        catch (RobotException refusal)
        {
            TomlValue culprit = CulpritOf(refusal);
            throw refusal.IsMalformed ? culprit.Mistake(refusal.Message) : Failure(culprit, refusal.Message);
        }
    }

    public RefusalException Failure(string key, string message) => Failure(Find(key), message);

    private static ImpossibleJobException Failure(TomlValue value, string message) =>
        new ImpossibleJobException($"{value.Place}: {message}");

    private static string KeyOf(ProblemPart part) => part switch
    {
        ProblemPart.A or ProblemPart.B => $"plant.{part}",
        ProblemPart.SampleTime => "plant.sample_time",
        ProblemPart.StateNames => "plant.states",
        ProblemPart.InputNames => "plant.inputs",
        ProblemPart.InputDelay => "plant.input_delay",
        ProblemPart.Q or ProblemPart.R => $"cost.{part}",
        ProblemPart.G => "disturbance.enters",
        ProblemPart.Channels => "disturbance.channels",
        ProblemPart.Atoms => "disturbance.atoms",
        ProblemPart.Probabilities => "disturbance.probabilities",
        ProblemPart.Samples => "disturbance.samples",
        ProblemPart.Memory => "disturbance.memory",
        ProblemPart.IntegralStates => "integral.states",
        ProblemPart.IntegralTime => "integral.time",
        ProblemPart.Qc => "risk.Qc",
        ProblemPart.Mu or ProblemPart.Budget or ProblemPart.BudgetRatio or ProblemPart.Budgets
            or ProblemPart.StageBudgets => "risk." + string.Join('|', GoalReader.Goals),
        ProblemPart.Steps => "horizon.steps",
        ProblemPart.InitialState => "horizon.x0",
        ProblemPart.C => "estimator.C",
        ProblemPart.SensorNoise => "estimator.noise",
        _ => "",
    };

    private static string KeyOf(ImpossibleDesignException refusal) => refusal.Obstacle switch
    {
        DesignObstacle.NotStabilizable => KeyOf(ProblemPart.B),
        DesignObstacle.NotDetectable => KeyOf(ProblemPart.Q),
        DesignObstacle.BudgetBelowFloor => KeyOf(ProblemPart.Budget),
        _ => refusal.IsAboutBudget ? KeyOf(ProblemPart.Budget) : "plant",
    };

    private TomlValue CulpritOf(RobotException refusal)
    {
        TomlValue value = Find(refusal.Part switch
        {
            RobotPart.SampleTime => "plant.sample_time",
            RobotPart.StateLimits => "limits.state",
            RobotPart.InputLimits => "limits.input",
            RobotPart.Sensor => "sensors|estimator",
            RobotPart.Output => "outputs",
            RobotPart.Mixer => "mixer.matrix",
            RobotPart.Setpoint => "setpoint",
            RobotPart.Safety => "safety",
            RobotPart.Autopilot => "autopilot|outputs",
            _ => "plant",
        });
        if (refusal.Index is { } index && value.IsList && index < value.Items().Count)
        {
            value = value.Items()[index];
        }

        TomlValue? setting = refusal.Wiring switch
        {
            WiringProblem.UnsafeSafeValue => value.Child("safe"),
            WiringProblem.FrequencyOutOfRange or WiringProblem.SlowerThanLoop or WiringProblem.DutyOutOfRange
                or WiringProblem.DutyWraps => value.Child("hertz") ?? value,
            _ => null,
        };
        return setting ?? value.Children.LastOrDefault(child =>
            child.Key.TrimEnd('s').EndsWith("pin", StringComparison.Ordinal)
            && child.Items().Any(pin => pin.Number() == refusal.Pin)) ?? value;
    }

    /// <summary>The value at a dotted key, whose steps may list alternatives, or else the table around it.</summary>
    private TomlValue Find(string key) => key.Split('.').Aggregate(
        document,
        (table, step) => step.Split('|').Select(table.Child).FirstOrDefault(child => child is not null) ?? table);
}
