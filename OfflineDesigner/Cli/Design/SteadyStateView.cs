using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>A steady-state design as tables and as JSON, beside plain LQR where that exists.</summary>
/// <param name="proof">Null if the file has no limits.</param>
internal sealed class SteadyStateView(
    DesignFile file, SteadyStateDesign design, Performance? lqr, MarginsView margins, ProofView? proof) : IView
{
    private const double Deviations = 3;
    private const double NeverSettles = 1 - 1e-12;

    public IReadOnlyList<string> Warnings => [.. OwnWarnings(), .. margins.Warnings, .. proof?.Warnings ?? []];

    private LoopModel Loop => design.Problem.Loop;

    /// <summary>Plain LQR, unless the design is that itself.</summary>
    private Performance? Baseline => design.Mu == 0 ? null : lqr;

    public void Write(Terminal terminal)
    {
        DesignView.WriteHeading(terminal, file);
        if (design.Cost > 0)
        {
            WriteSignals(terminal);
            DesignView.Comparison("Predicted for each step", design.Mu, design.Cost, design.Risk, lqr?.Cost, lqr?.Risk)
                .Add("slowest time constant", TimeConstant(design), Baseline is null ? "" : TimeConstant(Baseline))
                .Write(terminal);
            DesignView.WriteNote(terminal, DesignWords.CostAndRisk);
        }
        else
        {
            DesignView.WriteNote(
                terminal,
                "No disturbance reaches the cost, so there is no cost or risk to predict. The slowest time constant of "
                + $"the loop is {TimeConstant(design)}.");
        }

        if (design.Budgets.Count > 0)
        {
            DesignView.BudgetTable(design.Budgets).Write(terminal);
            DesignView.WriteNote(terminal, DesignWords.Budgets);
        }

        margins.Write(terminal);
        AffineLaw law = design.Law;
        string others = DesignWords.OtherStates(file.Problem.InputDelay, Loop.AddedStates.Select(state => state.Kind));
        DesignView.WriteLaw(terminal, design.Mu, Loop.StateNames, file.Plant.InputNames, law.K, law.L, law.H, others);
        if (Loop.Filter is { IsStateMeasured: false } filter)
        {
            WriteFilter(terminal, filter);
        }

        proof?.Write(terminal);
    }

    public void Write(Utf8JsonWriter json)
    {
        DisturbanceMoments moments = design.Problem.Moments;
        DesignView.WriteNames(json, file);
        json.WriteReal("mu", design.Mu);
        DesignView.WriteLaw(json, design.Law);
        json.WriteMatrix("V", design.V);
        json.WriteReal("cost", design.Cost);
        json.WriteReal("risk", design.Risk);
        json.WriteVector("stateMean", design.StateMean);
        json.WriteVector("stateStd", Spread(design.StateCovariance));
        json.WriteVector("inputMean", design.InputMean);
        json.WriteVector("inputStd", Spread(design.InputCovariance));
        json.WriteReal("spectralRadius", design.SpectralRadius);
        json.WriteObject("moments", () =>
        {
            json.WriteVector("mean", moments.Mean);
            json.WriteMatrix("W", moments.W);
            json.WriteVector("M3", moments.M3);
            json.WriteReal("m4", moments.M4);
        });
        DesignView.WriteOutcomes(json, lqr?.Cost, lqr?.Risk, design.Budgets);
        if (Loop.Filter is { } filter)
        {
            json.WriteObject("filter", () =>
            {
                json.WriteMatrix("L", filter.L);
                json.WriteVector("errorStd", Spread(filter.ErrorCovariance));
                json.WriteReal("spectralRadius", filter.Poles[0].Magnitude);
            });
        }

        margins.Write(json);
        proof?.Write(json);
    }

    /// <summary>Where the loop will not behave as the figures say.</summary>
    private List<string> OwnWarnings()
    {
        var warnings = new List<string>();
        if (file.Robot is { } robot)
        {
            WarnOfLimits(warnings, robot.Inputs, design.InputMean, design.InputCovariance,
                isBeyond => isBeyond
                    ? "It will saturate most of the time, and the robot may run away. Widen its limit."
                    : "It will saturate, which the predicted cost and risk leave out. "
                        + "Raise its R or its limit, or lower mu.");
            WarnOfLimits(warnings, robot.States, design.StateMean, design.StateCovariance,
                _ => "The board disarms when a state passes its limit. Raise its Q or its limit.");
        }

        if (design.SpectralRadius > NeverSettles)
        {
            warnings.Add(
                "The slowest pole is as good as 1, so the loop never settles: the inputs, or Q, barely reach one "
                + "mode. Check A, B, Q and the sample time.");
        }

        if (design.Mu > 0 && design.Problem.Moments.W.InfinityNorm() == 0)
        {
            warnings.Add("Nothing in [disturbance] varies, so there is no risk and mu has no effect.");
        }

        return warnings;
    }

    /// <param name="consequence">Is told whether the mean itself lies beyond the limit.</param>
    private static void WarnOfLimits(
        List<string> warnings, IReadOnlyList<Signal> signals, Vector<double> means, Matrix<double> covariance,
        Func<bool, string> consequence)
    {
        double[] spread = Spread(covariance);
        for (int i = 0; i < signals.Count; i++)
        {
            (Interval limits, double mean, double reach) = (signals[i].Limits, means[i], Deviations * spread[i]);
            double room = Math.Min(mean - limits.Min, limits.Max - mean);
            if (room < reach || (mean != 0 && room < 0.05 * limits.Width))
            {
                warnings.Add(
                    $"{signals[i].Name} has the mean {Format.Number(mean, 4)} and the standard deviation "
                    + $"{Format.Number(spread[i], 4)}, {(room < 0 ? "beyond" : "close to")} its limit "
                    + $"({DesignWords.Range(limits)}). {consequence(room < 0)}");
            }
        }
    }

    private static double[] Spread(Matrix<double> covariance) =>
        [.. covariance.Diagonal().Select(variance => Math.Sqrt(Math.Max(0, variance)))];

    /// <summary>The time in which the loop's slowest mode falls to 1/e.</summary>
    private string TimeConstant(Performance loop) => loop.SpectralRadius switch
    {
        < 1 / Math.E => "under a step",
        < NeverSettles and double pole => DesignWords.Amount(-file.Plant.SampleTime / Math.Log(pole), "s"),
        _ => "endless",
    };

    private void WriteSignals(Terminal terminal)
    {
        static double[] Rms(Performance loop) =>
            Prediction.Of(loop) is var predicted ? [.. predicted.StateRms!, .. predicted.InputRms!] : [];

        string[] names = [.. file.Plant.StateNames, .. file.Plant.InputNames];
        string[] units = [.. file.StateUnits, .. file.InputUnits];
        Signal[]? limited = file.Robot is { } robot ? [.. robot.States, .. robot.Inputs] : null;
        double[] means = [.. design.StateMean, .. design.InputMean];
        double[] spread = [.. Spread(design.StateCovariance), .. Spread(design.InputCovariance)];
        (double[] rms, double[]? plain) = (Rms(design), Baseline is null ? null : Rms(Baseline));
        var table = new TextTable(
            "How far the disturbance is predicted to push each signal from zero",
            "", "rms", "plain LQR's rms", "mean", "std. dev.", "limits");
        for (int i = 0; i < names.Length; i++)
        {
            // A mean that is rounding error beside the spread reads better as 0.
            double mean = Math.Abs(means[i]) < 1e-12 * spread[i] ? 0 : means[i];
            table.Add(
                DesignWords.WithUnit(names[i], units[i]),
                MeasuredFormat.Number(rms[i]),
                plain is null ? "" : MeasuredFormat.Number(plain[i]),
                MeasuredFormat.Number(mean),
                MeasuredFormat.Number(spread[i]),
                limited is null ? "" : DesignWords.Range(limited[i].Limits));
        }

        table.Write(terminal);
    }

    private void WriteFilter(Terminal terminal, KalmanFilter filter)
    {
        Matrix<double> gain = filter.L;
        double[] error = Spread(filter.ErrorCovariance);
        IEnumerable<string> sensors = file.Robot is { Sensors.Count: > 0 } robot
            ? robot.Sensors.Select(sensor => sensor.Name)
            : Enumerable.Range(1, gain.ColumnCount).Select(number => $"y{number}");
        var table = new TextTable(
            "The Kalman filter: how well it knows each state, and its gain from each sensor",
            ["", "rms error", .. sensors]);
        for (int i = 0; i < file.Plant.States; i++)
        {
            Vector<double> row = gain.Row(i);
            row.CoerceZero(1e-15 * row.InfinityNorm());
            string name = DesignWords.WithUnit(file.Plant.StateNames[i], file.StateUnits[i]);
            table.Add([name, MeasuredFormat.Number(error[i]), .. DesignView.Cells(row)]);
        }

        table.Write(terminal);
        DesignView.WriteNote(
            terminal,
            "The law acts on the filter's estimate. That is the best choice for Gaussian disturbances, and may not be "
            + "for skewed ones. The predictions above include the filter.");
    }
}
