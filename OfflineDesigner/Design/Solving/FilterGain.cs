using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>Finds the filter's gain L for a plant with its added states.</summary>
internal static class FilterGain
{
    /// <summary>A learning time is this many time constants, after which 5 % of an error is left.</summary>
    public const double TimeConstants = 3;

    // The variance that stands in for an exact sensor's, as a share of the state's natural size squared.
    private const double ExactSensorNoise = 1e-9;

    public static (Dense Gain, RiccatiSolution Solution) For(AugmentedPlant model)
    {
        if (model.Sensors.IsExact)
        {
            return ForMeasuredState(model);
        }

        Dense used = Selection.Of(model.Sensors.Used, model.Sensors.Sensors);
        Dense noise = model.Sensors.NoiseCovariance.Principal(model.Sensors.Used);
        (Dense gain, RiccatiSolution solution) =
            Kalman(model, model.A, used * model.C, noise, Dense.Identity(model.States));
        return (gain * used, solution);
    }

    // The reduced-order filter. What a measured state contributes to the next is known, so its columns of A drop out,
    // and the rest of its next value measures the added states. A sensor's lag is made up for by the prediction.
    private static (Dense Gain, RiccatiSolution Solution) ForMeasuredState(AugmentedPlant model)
    {
        int n = model.Plant.States, size = model.States, moving = size - model.Constants;

        // In these coordinates the first n states are the readings, with their biases.
        Dense biases = new(size, size), identity = Dense.Identity(size);
        biases.SetBlock(0, moving, model.C.Block(0, moving, n, model.Constants));
        Dense a = (identity + biases) * model.A * (identity - biases);
        a.SetBlock(0, 0, new Dense(size, n));

        Dense noise = Dense.Diagonal([.. StateScales.Of(model.Problem).Select(s => ExactSensorNoise * s * s)]);
        (Dense gain, RiccatiSolution solution) = Kalman(model, a, identity.Resized(n, size), noise, identity + biases);
        gain.SetBlock(0, 0, Dense.Identity(n));
        return ((identity - biases) * gain, solution);
    }

    /// <summary>
    /// Π = AΠA' + W − AΠC'S⁻¹CΠA' with S = CΠC' + N is the regulator's equation, transposed. L = ΠC'S⁻¹.
    /// </summary>
    private static (Dense Gain, RiccatiSolution Solution) Kalman(
        AugmentedPlant model, Dense a, Dense c, Dense noise, Dense coordinates)
    {
        Dense w = model.Covariance;
        if (model.Constants > 0)
        {
            // Sensors that cannot find a constant would otherwise show only as a singular matrix.
            Refusals.UnlessSensorsFindBiases(model);
            w += MadeUpNoise(model, a, c, noise, coordinates).MappedBy(coordinates);
        }

        void Diagnose()
        {
            if (!model.Sensors.IsExact)
            {
                Refusals.UnlessDetectableBySensors(model.Plant, model.Sensors.UsedRows);

                // Gusts and loads disturb the plant too, a step after their own noise.
                int n = model.Plant.States;
                Dense drive = model.Added.Count == 0 ? w : (w + w.MappedBy(a)).Resized(n, n);
                Refusals.UnlessDisturbed(model.Plant, drive);
            }
        }

        RiccatiSolution solution = new Riccati(a.Transposed(), c.Transposed(), w, noise).Solve(Diagnose)
            ?? throw Refusals.Unverified("the Kalman filter's Riccati equation");
        return (solution.H.Solve(c * solution.V).Transposed().Rounded, solution);
    }

    /// <summary>
    /// A filter learns a constant only if it takes it for a random walk. Its poles lie where that walk shows in the
    /// readings as strongly as all else. So the walk's covariance is (Re H*Φ⁻¹H)⁻¹ at the wanted frequency, where H is
    /// the readings' response to the walk's steps and Φ their spectrum without it.
    /// </summary>
    private static Dense MadeUpNoise(AugmentedPlant model, Dense a, Dense c, Dense noise, Dense coordinates)
    {
        int size = model.States, first = size - model.Constants;
        var covariance = new Dense(size, size);
        foreach (double time in model.LearningTimes.Distinct())
        {
            double angle = Math.Min(TimeConstants * model.Plant.SampleTime / time, 1);
            Dense shifted = Complex((-a).Plus(Math.Cos(angle), Dense.Identity(size)), Math.Sin(angle));
            Dense response = shifted.Transposed().Solve(Complex(c).Transposed()).Transposed();
            Dense spectrum = Complex(noise) + Complex(model.Covariance).MappedBy(response);

            // Constants that are learnt faster are unknown at this frequency too. Slower ones are as good as known.
            int[] unknown = [.. Enumerable.Range(first, model.Constants)
                .Where(state => model.LearningTimes[state - first] <= time)];
            Dense picked = Selection.Of(unknown, size), h = response * Complex(coordinates * picked.Transposed());
            Dense information = (h.Transposed() * spectrum.Widened().Solve(h)).Rounded;
            Dense walk = information.Resized(unknown.Length, unknown.Length).Widened()
                .Solve(Dense.Identity(unknown.Length)).Rounded;
            Dense own =
                Dense.Diagonal([.. unknown.Select(state => model.LearningTimes[state - first] == time ? 1.0 : 0)]);
            covariance += walk.MappedBy(picked.Transposed() * own);
        }

        return covariance;
    }

    // X + iyI as the real matrix [X, −yI; yI, X], whose products and transposes act as those of complex matrices do.
    private static Dense Complex(Dense x, double y = 0)
    {
        Dense result = x.Resized(2 * x.Rows, 2 * x.Columns);
        result.SetBlock(x.Rows, x.Columns, x);
        for (int i = 0; y != 0 && i < x.Rows; i++)
        {
            (result[i, x.Columns + i], result[x.Rows + i, i]) = (-y, y);
        }

        return result;
    }
}
