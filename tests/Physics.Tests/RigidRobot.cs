using Jitter2;
using Jitter2.Collision;
using Jitter2.Collision.Shapes;
using Jitter2.Dynamics;
using Jitter2.Dynamics.Constraints;
using Jitter2.LinearMath;

namespace RiskLqr.Physics.Tests;

/// <summary>
/// A body on two hinged wheels, on a floor with friction. Jitter2 finds the contacts and moves the bodies, so no
/// equation of the design file is in here. x is forward, y is left and z is up. Its members are in SI units.
/// </summary>
internal sealed class RigidRobot : IBroadPhaseFilter, IDisposable
{
    public const float StepSeconds = 0.001f;

    /// <summary>Jitter2's contact tolerances suit bodies of about one unit, so its world is in centimetres.</summary>
    private const float Metre = 100;
    private const float Gravity = 9.81f, Radius = 0.0325f, Track = 0.17f, Height = 0.06f, Top = 0.15f;
    private const float Grip = 0.8f;

    private readonly World _world = new() { Gravity = new JVector(0, 0, -Gravity * Metre), AllowDeactivation = false };
    private readonly BoxShape _floor = new(6 * Metre, 4 * Metre, Metre);
    private readonly RigidBody _body;
    private readonly RigidBody[] _wheels;

    /// <summary>The middle of the axle, from the body's centre of mass and in its own axes.</summary>
    private readonly JVector _axle;
    private JVector _chipVelocity;

    public RigidRobot(Build build, double tilt)
    {
        RigidBody floor = _world.CreateRigidBody();
        floor.AddShape(_floor);
        (floor.Position, floor.MotionType, floor.Friction) = (new JVector(0, 0, -Metre / 2), MotionType.Static, Grip);
        _world.BroadPhaseFilter = this;

        var hub = new JVector(0, 0, Radius * Metre);
        _axle = new JVector(-(float)build.CentreAhead, 0, -Height) * Metre;
        var box = new TransformedShape(new BoxShape(5, 12, Top * Metre), _axle + new JVector(0, 0, Top * Metre / 2));
        _body = Add(box, 0.9 * build.Mass, new JVector(0.0045f, 0.003f, 0.002f) * (1 / 0.9f));
        _body.Orientation = JQuaternion.CreateRotationY((float)tilt);
        _body.Position = hub - JVector.Transform(_axle, _body.Orientation);
        _wheels = [.. new[] { 1, -1 }.Select(side =>
        {
            // A tyre with a round tread touches the floor as a sphere does.
            RigidBody wheel = Add(new SphereShape(Radius * Metre), 0.05 * build.Mass, new JVector(Radius * Radius / 2));
            wheel.Position = hub + new JVector(0, side * Track * Metre / 2, 0);
            _ = new HingeJoint(_world, _body, wheel, wheel.Position, JVector.UnitY);
            return wheel;
        })];
    }

    public double X => PointOnBody(0).X / Metre;

    public double Y => PointOnBody(0).Y / Metre;

    /// <summary>Positive when it leans forward.</summary>
    public double Tilt => Math.Atan2(-_body.Orientation.GetBasisX().Z, _body.Orientation.GetBasisZ().Z);

    public double Heading => Math.Atan2(-Axis.X, Axis.Y);

    /// <summary>What a perfect gyro on the body reads.</summary>
    public JVector Rate => JVector.ConjugatedTransform(_body.AngularVelocity, _body.Orientation);

    /// <summary>What a perfect accelerometer on top of the body read during the last step.</summary>
    public JVector SpecificForce { get; private set; }

    private JVector Axis => _body.Orientation.GetBasisY();

    /// <summary>Against the body, as an encoder sees it. The left wheel is 0.</summary>
    public double WheelSpeed(int wheel) => JVector.Dot(_wheels[wheel].AngularVelocity - _body.AngularVelocity, Axis);

    /// <summary>Acts between a wheel and the body, for the next step.</summary>
    public void Turn(int wheel, double torque)
    {
        Twist(_wheels[wheel], torque);
        Twist(_body, -torque);
    }

    /// <summary>Pushes the top of the body along the room's x, for the next step.</summary>
    public void Push(double newtons) => _body.AddForce(new JVector((float)newtons * Metre, 0, 0), PointOnBody(Top));

    /// <summary>A hand, as a damped spring, keeps the body over the origin at this tilt for the next step.</summary>
    public void Hold(double tilt)
    {
        _body.Force -= new JVector((200 * PointOnBody(0).X) + (20 * _body.Velocity.X), 0, 0);
        Twist(_body, (5 * (tilt - Tilt)) - (0.2 * Rate.Y));
    }

    public void Step()
    {
        _world.Step(StepSeconds, multiThread: false);
        JVector velocity = _body.Velocity + JVector.Cross(_body.AngularVelocity, PointOnBody(Top) - _body.Position);
        JVector acceleration = (velocity - _chipVelocity) * (1 / StepSeconds);
        SpecificForce = JVector.ConjugatedTransform(acceleration - _world.Gravity, _body.Orientation) * (1 / Metre);
        _chipVelocity = velocity;
    }

    /// <summary>The robot's parts touch the floor, but not one another.</summary>
    public bool Filter(IDynamicTreeProxy proxyA, IDynamicTreeProxy proxyB) => proxyA == _floor || proxyB == _floor;

    public void Dispose() => _world.Dispose();

    /// <summary>As an impulse, because the gears' stiff spring is unstable when given as a body's Torque.</summary>
    private void Twist(RigidBody body, double torque) => body.AngularVelocity +=
        JVector.Transform((float)torque * Metre * Metre * StepSeconds * Axis, body.Data.InverseInertiaWorld);

    private JVector PointOnBody(float aboveAxle) =>
        _body.Position + JVector.Transform(_axle + new JVector(0, 0, aboveAxle * Metre), _body.Orientation);

    /// <param name="inertiaPerKilogram">About x, y and z, in m².</param>
    private RigidBody Add(RigidBodyShape shape, double mass, JVector inertiaPerKilogram)
    {
        RigidBody body = _world.CreateRigidBody();
        body.AddShape(shape);
        JVector inertia = (float)mass * Metre * Metre * inertiaPerKilogram;
        body.SetMassInertia(JSymmetricMatrix.CreateScale(inertia), (float)mass);
        (body.Damping, body.Friction) = ((0, 0), Grip);
        return body;
    }
}
