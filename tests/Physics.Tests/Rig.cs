using Jitter2.LinearMath;
using RiskLqr.Compiler;
using RiskLqr.Device.Doubles;
using RiskLqr.Shared;

namespace RiskLqr.Physics.Tests;

/// <summary>
/// The robot as hardware/balancer.md wires it, with Program.Main on its chip. All that the firmware learns comes as
/// bytes from the MPU-6050's registers and as edges on the encoders' pins. All that it does is read off the TB6612's.
/// </summary>
internal sealed class Rig : IDisposable
{
    private const int Enable = 32, ArmSwitch = 16, EmergencyStop = 33, EdgesPerTurn = 4 * 330;
    private const int StepMicros = 1000;

    /// <summary>The MPU-6050's own filter delays by about 3 ms.</summary>
    private const float ChipSmoothing = 0.25f;

    private static readonly (int Pwm, int In1, int In2, int Encoder)[] Sides = [(25, 26, 27, 34), (23, 18, 19, 36)];

    private readonly Build _build;
    private readonly SimulatedChip _chip = new();
    private readonly Mpu6050 _imu = new() { NoiseDegreesPerSecond = 0.3, NoiseG = 0.01 };
    private readonly GearMotor[] _motors;
    private readonly Queue<double?>[] _volts;
    private readonly long[] _edges = new long[2];
    private readonly GainsFile _gains;
    private readonly RunningProgram _program;
    private long _steps;
    private double? _heldAt;
    private Action? _afterStep;

    /// <summary>Powers the robot up in a hand, with the gains uploaded and the arm switch off.</summary>
    public Rig(GainsFile gains, Build build, double heldAtDegrees)
    {
        (_gains, _build, _heldAt) = (gains, build, double.DegreesToRadians(heldAtDegrees));
        Robot = new RigidRobot(build, _heldAt.Value);
        _motors = [new(build, strength: 1.03), new(build, strength: 0.97)];
        _volts = [.. Sides.Select(_ => new Queue<double?>(new double?[build.DelayMilliseconds]))];
        _imu.OffsetG[0] = build.AccelerometerOffsetG;
        _chip.I2c(21, 22).Attach(0x68, _imu);
        _chip.Pin(EmergencyStop).IsGrounded = true;
        _chip.ClockReadingMicros = 250;
        _program = new RunningProgram(_chip);
        Assert.Equal(Outcome.Done, _program.Upload(gains.Gains.File));

        long start = _chip.Micros;
        _chip.TimePassed = (() =>
        {
            while (_chip.Micros - start >= (_steps + 1) * StepMicros)
            {
                Step();
            }
        }) + _chip.TimePassed;
    }

    public RigidRobot Robot { get; }

    public double Seconds => _steps * 1e-6 * StepMicros;

    /// <summary>The force on top of the robot in N, as a function of <see cref="Seconds"/>.</summary>
    public Func<double, double> Push { get; set; } = _ => 0;

    /// <summary>The left and the right motor's voltage in the last step. Null while a motor coasts.</summary>
    public double?[] Volts { get; } = new double?[2];

    public bool IsEnabled => _chip.Output(Enable) == 1;

    public Reasons LastFault => (Reasons)_program.Status(StatusField.LastFault);

    public Reasons Blockers => (Reasons)_program.Status(StatusField.Blockers);

    /// <summary>Holds it still for a while, turns the switch on, and lets go when the motors are felt.</summary>
    public void ArmAndRelease()
    {
        Run(2.5);
        TurnSwitch(isOn: true);
        ReleaseOnceArmed();
    }

    public void TurnSwitch(bool isOn) => _chip.Pin(ArmSwitch).IsGrounded = isOn;

    /// <summary>Raises it from the floor to upright in a second, and lets go when the motors are felt.</summary>
    public void PickUp()
    {
        (double start, double from) = (Seconds, Robot.Tilt);
        Run(1, () => _heldAt = from * (1 + start - Seconds));
        ReleaseOnceArmed();
    }

    /// <summary>Sends the board what "risklqr run" sends for a setpoint.</summary>
    public void MoveTo(double x, double heading)
    {
        var planner = new SetpointPlanner(_gains);
        SetpointOrder order = planner.Plan(planner.Origin, new Dictionary<int, double> { [0] = x, [2] = heading });
        int ticket = _program.Status(StatusField.Ticket);
        Assert.Equal(Outcome.Done, _program.Request(order.Message, [ticket, .. order.Words]));
    }

    /// <param name="afterStep">Called after each millisecond.</param>
    public void Run(double seconds, Action? afterStep = null)
    {
        _afterStep = afterStep;
        _program.RunFor((int)Math.Round(1000 * seconds));
        _afterStep = null;
        Assert.Null(_program.Crash);
    }

    public void Dispose()
    {
        _program.Dispose();
        Robot.Dispose();
    }

    private static void Smooth(double[] axes, JVector truth)
    {
        for (int i = 0; i < axes.Length; i++)
        {
            axes[i] += ChipSmoothing * (truth[i] - axes[i]);
        }
    }

    private void ReleaseOnceArmed()
    {
        for (int i = 0; i < 200 && !IsEnabled; i++)
        {
            Run(0.02);
        }

        Run(0.1);
        _heldAt = IsEnabled ? null : _heldAt;
    }

    private void Step()
    {
        _steps++;
        for (int side = 0; side < Sides.Length; side++)
        {
            _volts[side].Enqueue(DriverVolts(side));
            Volts[side] = _volts[side].Dequeue();
            Robot.Turn(side, _motors[side].Drive(Volts[side], Robot.WheelSpeed(side)));
            for (long edge = (long)Math.Floor(_motors[side].Angle / Math.Tau * EdgesPerTurn); edge != _edges[side];)
            {
                _chip.Counters[Sides[side].Encoder].Edge(isForwards: edge > _edges[side]);
                _edges[side] += Math.Sign(edge - _edges[side]);
            }
        }

        if (_heldAt is { } tilt)
        {
            // No hand is quite still.
            Robot.Hold(tilt + (0.002 * Math.Sin(4 * Seconds)) + (0.0003 * Math.Sin(50 * Seconds)));
        }

        Robot.Push(Push(Seconds));
        Robot.Step();
        Smooth(_imu.Rate, Robot.Rate);
        Smooth(_imu.Force, Robot.SpecificForce);
        _imu.OffsetDegreesPerSecond[1] =
            _build.GyroOffsetDegreesPerSecond + (_build.GyroDriftDegreesPerSecond * Seconds / 60);
        _afterStep?.Invoke();
    }

    /// <summary>The TB6612 coasts in standby or with both inputs low. Otherwise it brakes between pulses.</summary>
    private double? DriverVolts(int side)
    {
        (int pwm, int in1, int in2, _) = Sides[side];
        return !IsEnabled || _chip.OutputNow(in1) + _chip.OutputNow(in2) == 0 ? null
            : _build.SupplyVolts * _chip.OutputNow(pwm) * (_chip.OutputNow(in1) - _chip.OutputNow(in2));
    }
}
