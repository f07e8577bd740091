using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>A guess at the parameters and the settings of the noise, and how well it predicts.</summary>
/// <param name="Whitening">Takes a row of errors to one with the identity as its covariance, from the right.</param>
/// <param name="Cost">Minus the logarithm of the likelihood, but for a constant.</param>
internal sealed record Trial(
    double[] Values, double[] Settings, LinearModel Model, Predictor Predictor,
    Dense Errors, Dense Whitening, double Cost);

/// <summary>
/// Minimises the determinant of the prediction errors' covariance, which is maximum likelihood for Gaussian errors,
/// by Levenberg and Marquardt's method. Math.NET's takes fixed weights and cannot bound a step.
/// </summary>
/// <param name="modelAt">Null where the values give no model.</param>
/// <param name="start">The parameters' first values, which also say what size each has.</param>
internal sealed class PredictionErrorSearch(
    Func<double[], LinearModel?> modelAt,
    double[] start,
    INoiseModel noise,
    Experiment data,
    CancellationToken cancellation)
{
    /// <summary>A setting that the log says nothing about stays within some ten units of its start.</summary>
    public const double SettingStiffness = 0.01;

    private const int MaxIterations = 80;
    private const double Converged = 0.01;
    private const double Probe = 1e-4;
    private const double MaxValueStep = 0.6;
    private const double MaxSettingStep = 1.5;
    private const double MinDamping = 1e-2;
    private const double MaxDamping = 1e14;

    private readonly double[] _startSettings = noise.Start;

    // Without a floor, a log with no noise at all would have no least cost.
    private readonly Dense _leastCovariance = Dense.Diagonal([.. Series.Size(Series.Centred(data.Outputs))
        .Select(size => size > 0 ? Math.Pow(1e-9 * size, 2) : 1)]);

    /// <summary>The unit in which a parameter's steps and uncertainty are measured.</summary>
    public double Unit(double[] values, int index) =>
        Math.Max(Math.Abs(values[index]), start[index] == 0 ? 1 : Math.Abs(start[index]) / 10);

    /// <summary>Null where there is no model or no predictor.</summary>
    public Trial? Try(double[] values, double[] settings, LinearModel? model = null)
    {
        cancellation.ThrowIfCancellationRequested();
        model ??= modelAt(values);
        if (model is null || noise.PredictorFor(model, settings) is not { } predictor)
        {
            return null;
        }

        Dense errors = predictor.Errors(data);
        if (((1.0 / errors.Rows * (errors.Transposed() * errors)) + _leastCovariance).Cholesky() is not { } root)
        {
            return null;
        }

        double cost = (errors.Rows * Enumerable.Range(0, root.Rows).Sum(i => Math.Log(root[i, i])))
            + (SettingStiffness / 2 * settings.Zip(_startSettings, (now, first) => Math.Pow(now - first, 2)).Sum());
        return double.IsFinite(cost)
            ? new Trial(
                values, settings, model, predictor, errors, root.Solve(Dense.Identity(root.Rows)).Transposed(), cost)
            : null;
    }

    /// <param name="movesValues">If not, only the settings of the noise are fitted.</param>
    public (Trial Best, bool HasConverged) Minimise(Trial best, bool movesValues, int maxIterations = MaxIterations)
    {
        int values = movesValues ? start.Length : 0;
        double damping = MinDamping;
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            Dense slopes = Slopes(best, movesValues);
            Dense curvature = slopes * slopes.Transposed();
            Dense gradient = slopes * Dense.Column((best.Errors * best.Whitening).Entries);
            for (int i = 0; i < best.Settings.Length; i++)
            {
                curvature[values + i, values + i] += SettingStiffness;
                gradient[values + i, 0] += SettingStiffness * (best.Settings[i] - _startSettings[i]);
            }

            Trial? next = null;
            for (damping = Math.Max(damping / 100, MinDamping); damping < MaxDamping; damping *= 3)
            {
                Dense damped = curvature.Plus(damping, Dense.Identity(curvature.Rows));
                next = Stepped(best, ScaledSolve.Of(damped, -gradient, ridge: 1e-11).Entries, values);
                if (next?.Cost < best.Cost)
                {
                    break;
                }
            }

            double gain = best.Cost - next?.Cost ?? 0;
            best = gain > 0 ? next! : best;
            if (gain < Converged)
            {
                return (best, true);
            }
        }

        return (best, false);
    }

    /// <summary>A row for each parameter and each setting: how the whitened errors change with it.</summary>
    public Dense Slopes(Trial at, bool withValues)
    {
        // Central differences for the parameters, so that two which act alike have slopes alike to many digits.
        (LinearModel? Above, LinearModel? Below)[] models = [.. Enumerable.Range(0, withValues ? start.Length : 0)
            .Select(i => (ModelMoved(i, Probe), ModelMoved(i, -Probe)))];
        var slopes = new Dense(models.Length + at.Settings.Length, at.Errors.Entries.Length);
        Parallel.For(0, slopes.Rows, new ParallelOptions { CancellationToken = cancellation }, row =>
        {
            (Dense? above, Dense? below) = row < models.Length
                ? (ErrorsOf(models[row].Above, at.Settings), ErrorsOf(models[row].Below, at.Settings))
                : (ErrorsOf(at.Model, Moved(at.Settings, row - models.Length, Probe)), null);
            double span = above is null || below is null ? Probe : 2 * Probe;
            Dense change = ((above ?? at.Errors) - (below ?? at.Errors)) * (1 / span * at.Whitening);
            change.Entries.CopyTo(slopes.Row(row));
        });
        return slopes;

        LinearModel? ModelMoved(int i, double share) => modelAt(Moved(at.Values, i, share * Unit(at.Values, i)));
    }

    private static double[] Moved(double[] point, int index, double change)
    {
        double[] moved = [.. point];
        moved[index] += change;
        return moved;
    }

    private Dense? ErrorsOf(LinearModel? model, double[] settings) =>
        model is not null && noise.PredictorFor(model, settings)?.Errors(data) is { IsFinite: true } errors
            ? errors : null;

    private Trial? Stepped(Trial from, double[] step, int values) =>
        step.Index().All(move => Math.Abs(move.Item) <= (move.Index < values ? MaxValueStep : MaxSettingStep))
            ? Try(
                [.. from.Values.Select((value, i) => i < values ? value + (step[i] * Unit(from.Values, i)) : value)],
                [.. from.Settings.Select((setting, i) => setting + step[values + i])],
                values == 0 ? from.Model : null)
            : null;
}
