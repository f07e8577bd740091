using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Identification;

/// <summary>
/// Estimates each step's disturbance d from the Kalman filter's innovations e of that step and the next few, and
/// knows exactly how the estimate z errs: z(k) = Σₜ Hₜ d(k − t) + sensor noise, with d taken from its assumed mean.
/// Where the filter knows of a memory, d stands for the disturbance's innovation, which has none.
/// </summary>
internal sealed class Smoother
{
    private const int LongestResponse = 4000;
    private const int LongestLookAhead = 50;
    private const double EnoughInformation = 0.95;
    private const double NegligibleResponse = 1e-4;

    private readonly Matrix<double>[] _weights;

    /// <summary>As <see cref="Responses"/>, for sensor noise with the identity as its covariance.</summary>
    private readonly Matrix<double>[] _noiseResponses;

    private Smoother(Matrix<double>[] weights, List<Matrix<double>> toDisturbance, List<Matrix<double>> toNoise)
    {
        _weights = weights;
        (Responses, _noiseResponses) = (Convolve(toDisturbance), Convolve(toNoise));
    }

    /// <summary>The steps after its own that an estimate needs.</summary>
    public int LookAhead => _weights.Length - 1;

    /// <summary>Each Hₜ, in the order of t.</summary>
    public IReadOnlyList<Matrix<double>> Responses { get; }

    /// <summary>The estimate of a steady disturbance. Without a memory it is ΣₜHₜ to infinity.</summary>
    public required Matrix<double> SteadyResponse { get; init; }

    /// <summary>Null if the sensors cannot tell the channels apart.</summary>
    /// <param name="seen">Takes an innovation to what can be recovered of it from the estimate.</param>
    /// <param name="stepsInARow">How many consecutive steps the log typically has.</param>
    public static Smoother? For(SensedPlant model, Matrix<double> seen, int stepsInARow)
    {
        KalmanFilter filter = model.Problem.Loop.Filter!;
        Matrix<double> a = model.Problem.Loop.A, c = filter.C, l = filter.L, g = model.Entry;
        Matrix<double> noiseRoot = model.Problem.Sensors.Noise.Cholesky().Factor;

        // The prediction's error obeys p⁺ = Fp + Gd − ALv with F = A(I − LC), and the innovation is e = Cp + v.
        Matrix<double> f = a - (a * l * c);
        double decay = Math.Log(NegligibleResponse) / Math.Log(filter.Poles[0].Magnitude);
        int length = (int)Math.Min(1.5 * decay, LongestResponse) + a.RowCount + 1;
        List<Matrix<double>> toDisturbance = Impulse(seen * c, f, g, length);
        List<Matrix<double>> toNoise = [seen * noiseRoot, .. Impulse(seen * c, f, -a * l * noiseRoot, length)];

        // Least squares for one disturbance, with all else in the innovations taken as white noise.
        Matrix<double> precision = filter.InnovationCovariance.Inverse();
        Matrix<double>[] matched = [.. toDisturbance.Take(Math.Clamp(stepsInARow / 2, 1, LongestLookAhead + 1))
            .Select(response => response.TransposeThisAndMultiply(precision))];
        Matrix<double>[] information = [.. matched.Zip(toDisturbance, (weight, response) => weight * response)];
        Vector<double> enough = EnoughInformation * Sum(information).Diagonal();
        int count = Enumerable.Range(1, matched.Length)
            .First(taken => (Sum(information[..taken]).Diagonal() - enough).Minimum() >= 0);
        Matrix<double> gathered = Sum(information[..count]);
        if (!Projection.HasIndependentColumns(gathered))
        {
            return null;
        }

        Matrix<double>[] weights = Array.ConvertAll(matched[..count], gathered.Solve);
        return new Smoother(weights, toDisturbance, toNoise)
        {
            SteadyResponse = Sum(weights) * seen * c
                * (CreateMatrix.DenseIdentity<double>(a.RowCount) - f).Solve(model.G.Resize(a.RowCount, g.ColumnCount)),
        };
    }

    /// <summary>What the sensors' noise adds to the covariance of estimates that lie so many steps apart.</summary>
    public Matrix<double> NoiseCovariance(int lag) =>
        Sum(_noiseResponses.Zip(_noiseResponses.Skip(lag), (early, late) => late * early.Transpose()));

    /// <summary>The covariance of neighbouring estimates, for a disturbance with no memory and covariance W.</summary>
    public Matrix<double> LagOneCovariance(Matrix<double> w) =>
        NoiseCovariance(lag: 1) + Sum(Responses.Zip(Responses.Skip(1), (early, late) => late * w * early.Transpose()));

    /// <summary>An estimate for each step that has its look-ahead with no gap.</summary>
    /// <param name="rows">The row of the log for each innovation.</param>
    public double[][] Apply(double[][] innovations, int[] rows)
    {
        int[] starts = [.. Enumerable.Range(0, Math.Max(0, rows.Length - LookAhead))
            .Where(step => rows[step + LookAhead] - rows[step] == LookAhead)];
        return _weights.Index()
            .Select(weight => Series.Map(weight.Item, Series.At(innovations, starts, weight.Index)))
            .Aggregate(Series.Sum);
    }

    private static Matrix<double> Sum(IEnumerable<Matrix<double>> terms) => terms.Aggregate((sum, term) => sum + term);

    /// <summary>CE, CFE, CF²E and so on, for an entry matrix E.</summary>
    private static List<Matrix<double>> Impulse(Matrix<double> c, Matrix<double> f, Matrix<double> entry, int length)
    {
        var responses = new List<Matrix<double>>(length);
        for (; responses.Count < length; entry = f * entry)
        {
            responses.Add(c * entry);
        }

        return responses;
    }

    /// <summary>From the responses of the innovations to those of the estimates.</summary>
    private Matrix<double>[] Convolve(List<Matrix<double>> responses) =>
    [
        .. Enumerable.Range(-LookAhead, responses.Count + LookAhead).Select(t => Sum(_weights.Index()
            .Where(weight => t + weight.Index >= 0 && t + weight.Index < responses.Count)
            .Select(weight => weight.Item * responses[t + weight.Index]))),
    ];
}
