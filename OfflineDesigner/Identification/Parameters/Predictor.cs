using System.Runtime.CompilerServices;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// The steady-state Kalman predictor x⁺ = Ax + Bu + Ke with e = y − Cx. It sees only the past, so its errors e judge
/// a model fairly in closed loop, and it is stable even where the plant is not.
/// </summary>
internal sealed class Predictor
{
    // Keeps the Riccati equation solvable where an integrator is not disturbed, or not seen.
    private const double SlightDiscount = 1 - 1e-7;
    private const double Ridge = 1e-11;

    private readonly LinearModel _model;
    private readonly Dense _gain;
    private readonly Dense _precision;

    private Predictor(LinearModel model, Dense gain, Dense precision) =>
        (_model, _gain, _precision) = (model, gain, precision);

    /// <summary>Null if the model has no predictor.</summary>
    /// <param name="covariance">That of Gd.</param>
    public static Predictor? For(LinearModel model, Dense covariance, double[] noiseVariances)
    {
        Dense a = model.A, c = model.C, noise = Dense.Diagonal(noiseVariances);
        Dense? error = Riccati.SolveByDoubling(
            SlightDiscount * a.Transposed(), (c.Transposed() * noise.Solve(c)).Symmetrized(), covariance)?.Rounded;
        if (error is null)
        {
            return null;
        }

        // S = CΠC' + N and K = AΠC'S⁻¹
        Dense precision = (error.MappedBy(c) + noise).Solve(Dense.Identity(c.Rows));
        Dense gain = a * error * c.Transposed() * precision;
        return gain.IsFinite ? new Predictor(model, gain, precision) : null;
    }

    /// <summary>
    /// The errors e, a row for each usable row and a column for each sensor. What a stretch's unknown first state and
    /// any constant load or offset can explain is taken out.
    /// </summary>
    public Dense Errors(Experiment data)
    {
        int sensors = _model.Sensors, at = 0;
        var errors = new Dense(data.Count, sensors);
        foreach (Range stretch in data.Stretches)
        {
            Span<double> part = errors.Entries.AsSpan(at, Experiment.Length(stretch) * sensors);
            Filter(data, stretch.Start.Value, part);
            RemoveFreeResponse(part);
            at += part.Length;
        }

        return errors;
    }

    /// <summary>For each sensor, the size of such errors as a multiple of that which the predictor expects.</summary>
    public double[] Surprises(Dense errors)
    {
        Dense found = errors.Transposed() * errors, expected = _precision.Solve(Dense.Identity(errors.Columns));
        return [.. Enumerable.Range(0, errors.Columns).Select(i =>
            Math.Sqrt(found[i, i] / errors.Rows / expected[i, i]))];
    }

    /// <summary>The errors of predictions so many steps ahead, given the inputs: e + Σⱼ CAʲ⁻¹K e(k − j).</summary>
    public Dense ErrorsAhead(Experiment data, int steps)
    {
        Dense errors = Errors(data), sum = errors.Copy(), carried = _gain;
        for (int lag = 1; lag < steps; lag++, carried = _model.A * carried)
        {
            Dense felt = errors * (_model.C * carried).Transposed();
            int first = 0;
            foreach (int length in data.Stretches.Select(Experiment.Length))
            {
                for (int row = first + lag; row < first + length; row++)
                {
                    Dense.AddScaled(sum.Row(row), 1, felt.Row(row - lag));
                }

                first += length;
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(Dense matrix, ReadOnlySpan<double> vector, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            ReadOnlySpan<double> row = matrix.Row(i);
            double sum = 0;
            for (int j = 0; j < row.Length; j++)
            {
                sum += row[j] * vector[j];
            }

            // What dies away would end as subnormal numbers, which are many times slower.
            result[i] = Math.Abs(sum) < 1e-150 ? 0 : sum;
        }
    }

    // Σ F'ᵏMFᵏ over so many steps, by halving.
    private static (Dense Sum, Dense Power) Gramian(Dense f, Dense m, int steps)
    {
        if (steps == 1)
        {
            return (m, f);
        }

        (Dense sum, Dense power) = Gramian(f, m, steps / 2);
        (sum, power) = (sum + sum.MappedBy(power.Transposed()), power * power);
        return steps % 2 == 0 ? (sum, power) : (m + sum.MappedBy(f.Transposed()), power * f);
    }

    // Signals are taken from their first values. That is one more constant offset, and keeps the digits of e.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(Experiment data, int start, Span<double> errors)
    {
        (int n, int m, int p) = (_model.States, _model.B.Columns, _model.Sensors);
        Dense step = _model.A.Beside(_model.B).Beside(_gain);
        double[] now = new double[n + m + p], next = new double[n + m + p];
        var felt = new (double Last, double Before)[m];
        double lag = _model.InputLag;
        for (int k = 0; k < errors.Length / p; k++)
        {
            Span<double> error = now.AsSpan(n + m);
            Multiply(_model.C, now, error);
            for (int i = 0; i < p; i++)
            {
                errors[(k * p) + i] = error[i] = data.Outputs[i][start + k] - data.Outputs[i][start] - error[i];
            }

            for (int i = 0; i < m; i++)
            {
                // f + lag·f′ = u, with the second-order backward difference f′ = 1.5f − 2f(k − 1) + 0.5f(k − 2).
                double input = data.Inputs[i][start + k - data.Delay] - data.Inputs[i][start - data.Delay];
                now[n + i] = (input + (lag * ((2 * felt[i].Last) - (0.5 * felt[i].Before)))) / (1 + (1.5 * lag));
                felt[i] = (now[n + i], felt[i].Last);
            }

            Multiply(step, now, next.AsSpan(0, n));
            (now, next) = (next, now);
        }
    }

    // Least squares for s in e(k) ≈ HFᵏs, with F = diag(A − KC, I) and H = [C, I].
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveFreeResponse(Span<double> errors)
    {
        int p = _model.Sensors, size = _model.States + p, steps = errors.Length / p;
        Dense f = Dense.Identity(size), h = _model.C.Beside(Dense.Identity(p));
        f.SetBlock(0, 0, _model.A - (_gain * _model.C));
        Dense back = f.Transposed().Beside(h.Transposed() * _precision);
        double[] now = new double[size + p], next = new double[size + p];
        for (int k = steps - 1; k >= 0; k--)
        {
            errors.Slice(k * p, p).CopyTo(now.AsSpan(size));
            Multiply(back, now, next.AsSpan(0, size));
            (now, next) = (next, now);
        }

        Dense gramian = Gramian(f, _precision.MappedBy(h.Transposed()), steps).Sum;
        ScaledSolve.Of(gramian, Dense.Column(now.AsSpan(0, size)), Ridge).Entries.CopyTo(now, 0);
        Dense forth = f.Transposed().Beside(h.Transposed()).Transposed();
        for (int k = 0; k < steps; k++)
        {
            Multiply(forth, now, next);
            Dense.AddScaled(errors.Slice(k * p, p), -1, next.AsSpan(size));
            (now, next) = (next, now);
        }
    }
}
