using System.CommandLine;
using System.Globalization;
using RiskLqr.Design;
using RiskLqr.Design.Solving;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>`sweep`: what each level of risk costs.</summary>
internal static class SweepCommand
{
    private const int DefaultPoints = 20;
    private const int MaxPoints = 1000;
    private const string StandardOutput = "-";

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        Argument<string> path = CommonOptions.DesignFile();
        var points = new Option<string>("--points")
        {
            Description = $"How many designs, from 2 to {MaxPoints}. Default: {DefaultPoints}.",
            HelpName = "N",
        };
        var prices = new Option<string[]>("--mu")
        {
            Description = "Your own values of mu, instead of --points.",
            HelpName = "MU",
            AllowMultipleArgumentsPerToken = true,
        };
        var csv = new Option<string?>("--csv")
        {
            Description = "Also write the rows as CSV. With - or no name, print the CSV alone.",
            HelpName = "FILE",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<bool> json = CommonOptions.Json();
        var command = new Command("sweep", "Show cost against risk over a range of mu.")
        {
            path, points, prices, csv, json,
        };
        command.SetAction(parsed =>
        {
            string? csvPath = parsed.GetResult(csv) is null ? null : parsed.GetValue(csv) ?? StandardOutput;
            double[] mus = [.. (parsed.GetValue(prices) ?? [])
                .Select(text => NumberFlags.Read(
                    prices, text, "numbers that are 0 or more, as in 0.1 1 10", mu => mu >= 0 && double.IsFinite(mu)))
                .Distinct().Order()];
            int count = (int?)parsed.Count(points, 2, MaxPoints) ?? DefaultPoints;
            if (mus.Length > 0 && parsed.GetValue(points) is not null)
            {
                throw new MalformedInputException("Give --points or --mu, not both.");
            }

            if (csvPath == StandardOutput && parsed.GetValue(json))
            {
                throw new MalformedInputException("--json and --csv cannot both be printed. Give --csv a file name.");
            }

            DesignFile file = Interruption.Abandonable(
                () => DesignFile.Load(parsed.GetRequiredValue(path), terminal.Warn), cancellation);
            using OutputFile? csvFile =
                csvPath is null or StandardOutput ? null : OutputFile.Create(csvPath, file.InputPaths);
            SweepView view;
            using (var bar = new ProgressBar(terminal, "Designing"))
            {
                view = Interruption.Abandonable(() => Sweep(file, mus, count, bar), bar, cancellation);
            }

            if (csvPath == StandardOutput)
            {
                view.WriteCsv(terminal.Output);
                return;
            }

            if (csvFile is not null)
            {
                view.WriteCsv(csvFile.Text);
                csvFile.Commit();
            }

            terminal.Show(view, parsed.GetValue(json));
        });
        return command;
    }

    private static SweepView Sweep(DesignFile file, double[] mus, int count, ProgressBar bar)
    {
        SweepPoint plain = Solve(file, RiskGoal.None);
        double? floor = null;
        if (mus.Length == 0)
        {
            MuRange range = file.Explaining(() => file.Horizon is { } horizon
                ? Designer.RangeOfMu(file.Problem, horizon.Steps, horizon.InitialState)
                : Designer.RangeOfMu(file.Problem));
            mus = [0, .. range.Spread(count - 1).Select(mu => Typable(mu, digits: count > 100 ? 6 : 3))];
            floor = range.RiskFloor;
        }

        var points = new SweepPoint[mus.Length];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = mus[i] == 0 ? plain : Solve(file, RiskGoal.Mu(mus[i]));
            bar.Report((i + 1.0) / points.Length);
        }

        try
        {
            return new SweepView(file, plain, points, floor, Solve(file, file.Goal));
        }
        catch (ImpossibleJobException refusal)
        {
            // A budget that cannot be met is the very reason to sweep.
            return new SweepView(file, plain, points, floor, own: null) { Warnings = [refusal.Message] };
        }
    }

    private static double Typable(double mu, int digits) =>
        double.Parse(Format.Number(mu, digits), CultureInfo.InvariantCulture);

    private static SweepPoint Solve(DesignFile file, RiskGoal goal)
    {
        if (file.Horizon is not null)
        {
            HorizonDesign totals = file.SolveHorizon(goal);
            return new SweepPoint(totals.Mu, totals.Cost, totals.Risk);
        }

        SteadyStateDesign design = file.Explaining(() => Designer.SteadyState(file.Problem, goal));
        return new SweepPoint(design.Mu, design.Cost, design.Risk, Prediction.Of(design));
    }
}
