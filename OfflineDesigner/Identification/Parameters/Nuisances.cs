using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// What is fitted along with the parameters, because in closed loop a wrong guess of it would bias them. Each channel
/// of G has white noise and noise with a memory, which also stands in for such forces as dry friction. Each state and
/// each sensor has white noise of its own. These settings are logarithms, taken from sizes that the log suggests.
/// </summary>
/// <param name="First">Any of the models that are tried: all have its shape.</param>
/// <param name="Horizon">At a setting of zero, a disturbance shows as much as sensor noise after so many steps.</param>
internal sealed record Nuisances(LinearModel First, double[] SensorSizes, int Horizon) : INoiseModel
{
    private const double FaintStart = -4;

    /// <summary>
    /// Whether the inputs may act later and more softly than the model says, as through a motor driver.
    /// </summary>
    public bool FitsTiming { get; init; }

    /// <summary>Three for each channel, then those of the states, the sensors and the timing.</summary>
    public double[] Start =>
    [
        .. new double[FirstState],
        .. Enumerable.Repeat(FaintStart, First.States),
        .. new double[First.Sensors + (FitsTiming ? 1 : 0)],
    ];

    private int FirstState => 3 * First.G.Columns;

    private int FirstSensor => FirstState + First.States;

    /// <summary>
    /// An upper bound on each sensor's noise: third differences leave little else of a smooth signal.
    /// </summary>
    public static double[] SensorSizesIn(Experiment data) => Array.ConvertAll(data.Outputs, y =>
    {
        double variance = data.Stretches
            .SelectMany(stretch => Enumerable.Range(stretch.Start.Value, Experiment.Length(stretch)).Skip(3))
            .Average(k => Math.Pow(y[k] - (3 * y[k - 1]) + (3 * y[k - 2]) - y[k - 3], 2)) / 20;
        return variance > 0 ? Math.Sqrt(variance) : 1;
    });

    /// <summary>By how many steps a slowly changing input acts later than the model says.</summary>
    public double Lateness(double[] settings) => FitsTiming ? settings[^1] : 0;

    /// <summary>The predictor of the model with a state added for each channel's memory.</summary>
    public Predictor? PredictorFor(LinearModel model, double[] settings)
    {
        int n = model.States, channels = model.G.Columns, size = n + channels;

        // Scaling each column by its effect also keeps a parameter from being read off the size of the disturbance.
        Dense entry = model.Normalised(model.G.Beside(Dense.Identity(n)), SensorSizes, Horizon);
        Dense a = model.A.Resized(size, size), g = new(size, size + channels);
        for (int j = 0; j < channels; j++)
        {
            Dense column = entry.Block(0, j, n, 1);
            g.SetBlock(0, j, Math.Exp(settings[3 * j]) * column);
            a.SetBlock(0, n + j, column);
            g[n + j, size + j] = Math.Exp(settings[(3 * j) + 1]) / Horizon;
            a[n + j, n + j] = 1 / (1 + (Math.Exp(-settings[(3 * j) + 2]) / (10 * Horizon)));
        }

        for (int i = 0; i < n; i++)
        {
            g[i, channels + i] = Math.Exp(settings[FirstState + i]) * entry[i, channels + i];
        }

        var whole = new LinearModel(a, model.B.Resized(size, model.B.Columns), model.C.Resized(model.Sensors, size), g)
        {
            InputLag = Lateness(settings),
        };
        return Predictor.For(
            whole,
            g * g.Transposed(),
            [.. SensorSizes.Select((noise, i) => Math.Pow(noise * Math.Exp(settings[FirstSensor + i]), 2))]);
    }
}
