using RiskLqr.Formats;

namespace RiskLqr.Physics.Tests;

/// <summary>What the tests and the report do to a robot. Distances are the true ones, in metres.</summary>
internal static class Trials
{
    /// <summary>The design file's shove, in N·s, and its standard deviation.</summary>
    public const double UsualShove = 0.1, ShoveDeviation = 0.02;

    private const double ShoveSeconds = 0.02;

    /// <summary>A robot that has been held at 3°, armed by its switch and let go.</summary>
    public static Rig Released(CompiledDesign design, Build build)
    {
        var rig = new Rig(design.Gains.File, build, heldAtDegrees: 3);
        rig.ArmAndRelease();
        Assert.True(rig.IsEnabled, "The switch did not arm the robot.");
        return rig;
    }

    /// <summary>Returns the farthest that the robot gets from where it was held.</summary>
    public static double Stand(this Rig rig, double seconds)
    {
        double farthest = 0;
        rig.Run(seconds, () => farthest = Math.Max(farthest, double.Hypot(rig.Robot.X, rig.Robot.Y)));
        return farthest;
    }

    /// <summary>Shoves the top from behind, and watches for some seconds.</summary>
    public static Shove Shove(this Rig rig, double impulse, double seconds)
    {
        (double start, double from) = (rig.Seconds, rig.Robot.X);
        double farthest = from, tilt = 0, squaredVolts = 0;
        int steps = 0;
        rig.Push = now => now - start < ShoveSeconds + (RigidRobot.StepSeconds / 2) ? impulse / ShoveSeconds : 0;
        rig.Run(seconds, () =>
        {
            farthest = Math.Max(farthest, rig.Robot.X);
            tilt = Math.Max(tilt, Math.Abs(rig.Robot.Tilt));
            squaredVolts += rig.Volts.Average(volts => volts * volts ?? 0);
            steps++;
        });
        return new Shove(farthest - from, farthest, tilt, squaredVolts / steps, rig.IsEnabled);
    }
}

/// <param name="Travel">How far forward it was carried from where it stood.</param>
/// <param name="Farthest">The same, from where it was armed.</param>
/// <param name="SquaredVolts">The mean over both motors.</param>
internal sealed record Shove(double Travel, double Farthest, double PeakTilt, double SquaredVolts, bool IsStanding);
