namespace RiskLqr.Physics.Tests;

/// <summary>
/// A DC motor with dry friction, and gears that have play and give a little. Angles are against the robot's body, and
/// every quantity is taken at the wheel.
/// </summary>
/// <param name="strength">A factor on the motor's constant, since no two motors are alike.</param>
internal sealed class GearMotor(Build build, double strength)
{
    private const double Ohms = 6, FrictionTorque = 0.022;
    private const double GearStiffness = 10, GearDamping = 0.01;
    private const double Step = RigidRobot.StepSeconds;

    private readonly double _constant = 0.33 * strength;
    private readonly double _inertia = 0.0004 * build.Mass;
    private readonly double _halfPlay = double.DegreesToRadians(build.BacklashDegrees / 2);
    private double _speed;
    private double _twist;

    /// <summary>Of the rotor, which carries the encoder.</summary>
    public double Angle { get; private set; }

    /// <summary>Moves on by one step, and returns the torque on the wheel.</summary>
    /// <param name="volts">Null while the driver leaves the winding open.</param>
    public double Drive(double? volts, double wheelSpeed)
    {
        _twist += (_speed - wheelSpeed) * Step;
        double squeeze = _twist - Math.Clamp(_twist, -_halfPlay, _halfPlay);
        double torque = squeeze == 0 ? 0 : (GearStiffness * squeeze) + (GearDamping * (_speed - wheelSpeed));
        double current = (volts - (_constant * _speed)) / Ohms ?? 0;
        double free = _speed + (((_constant * current) - torque) * Step / _inertia);
        double braking = FrictionTorque * Step / _inertia;
        _speed = free - Math.Clamp(free, -braking, braking);
        Angle += _speed * Step;
        return torque;
    }
}
