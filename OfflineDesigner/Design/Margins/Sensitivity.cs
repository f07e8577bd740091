using MathNet.Numerics.RootFinding;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Design;

/// <summary>
/// S = 1 / (1 + L) for the loop gain L at one input, at frequencies ω from 0 to π radians a sample. L has a spike at
/// each lightly damped mode of the plant, but S is as smooth as the closed loop is well damped.
/// </summary>
/// <param name="opened">The loop's poles with this input cut, which are the zeros of S.</param>
/// <param name="closed">The loop's poles with every input connected, which are the poles of S.</param>
internal sealed class Sensitivity(Complex[] opened, Complex[] closed)
{
    private const double StepInDistances = 0.25;
    private const double LeastStep = 1e-13;
    private const double Resolution = 1e-10;

    private readonly List<double> _grid = Grid(closed);

    /// <summary>S(z) = det(zI − F_opened) / det(zI − F_closed), at z = e^(jω).</summary>
    public Complex At(double frequency)
    {
        Complex z = Complex.FromPolarCoordinates(1, frequency), product = 1;
        for (int i = 0; i < closed.Length; i++)
        {
            product *= (z - opened[i]) / (z - closed[i]);
        }

        return product;
    }

    /// <summary>Where L is real. It is at both ends, and dividing by sin ω takes those two roots out.</summary>
    public IEnumerable<double> PhaseCrossovers() =>
        [0, Math.PI, .. Roots(frequency => At(frequency).Imaginary / Math.Sin(frequency))];

    /// <summary>Where |L| = 1, that is |1 − S| = |S|, or Re S = ½.</summary>
    public IEnumerable<double> GainCrossovers() => Roots(frequency => At(frequency).Real - 0.5);

    // Each step is a share of the distance to the poles, so that no pole can bend S much within it.
    private static List<double> Grid(Complex[] poles)
    {
        static double Step(Complex z, Complex[] poles) =>
            Math.Max(LeastStep, StepInDistances / (1 + poles.Sum(pole => 1 / (z - pole).Magnitude)));

        double last = Math.PI - (Step(-1, poles) / 1000);
        var grid = new List<double>();
        for (double at = Step(1, poles) / 1000; at < last; at += Step(Complex.FromPolarCoordinates(1, at), poles))
        {
            grid.Add(at);
        }

        grid.Add(last);
        return grid;
    }

    private static bool MayTouchZero(double before, double here, double after) =>
        before / here >= 1 && after / here >= 1 && Math.Max(before / here, after / here) > 2;

    private IEnumerable<double> Roots(Func<double, double> f)
    {
        // Two roots within one step show as a dip towards zero, so the grid is halved about each dip.
        List<(double At, double Value)> points = [.. _grid.Select(at => (at, f(at)))];
        for (int k = 1; k < points.Count - 1; k++)
        {
            while (MayTouchZero(points[k - 1].Value, points[k].Value, points[k + 1].Value)
                && points[k + 1].At - points[k - 1].At > Resolution * points[k].At)
            {
                double below = (points[k - 1].At + points[k].At) / 2, above = (points[k].At + points[k + 1].At) / 2;
                points.Insert(k + 1, (above, f(above)));
                points.Insert(k, (below, f(below)));
            }
        }

        foreach (((double from, double first), (double to, double second)) in points.Zip(points.Skip(1)))
        {
            if (first < 0 != second < 0)
            {
                // Brent's one tolerance serves both axes, so both are scaled to 1.
                double Scaled(double share) => f(double.Lerp(from, to, share)) / Math.Abs(second - first);
                Brent.TryFindRoot(Scaled, 0, 1, Resolution, maxIterations: 100, out double root);
                yield return double.Lerp(from, to, root);
            }
        }
    }
}
