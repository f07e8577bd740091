using RiskLqr.Compiler;
using RiskLqr.Firmware;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.BoardLink;

/// <summary>
/// A virtual board's chip, and the robot on its pins with the tracker that watches it. The robot is held still
/// while the board is not armed, or a steady wind would carry it beyond its limits before any run.
/// </summary>
internal sealed class VirtualHardware(Chip chip, RobotModel? model, Action<string> tell)
    : IHardware, IPins, II2cPort, IAutopilotPins
{
    private readonly int[] _record = new int[Frame.MaxPayloadWords];
    private readonly int[] _linkReadings = new int[GainsFormat.MaxSensors];
    private readonly int[] _raw = new int[GainsFormat.MaxSensors];
    private readonly int[] _zeros = new int[GainsFormat.MaxSensors];
    private Gains? _gains;
    private GainsFile? _file;
    private SimulatedRobot? _robot;
    private SimulatedI2c? _devices;
    private Sensing? _sensing;
    private long _robotMicros;
    private int[] _duties = [];
    private bool _isRunning;
    private int _runs;

    public Chip Chip => chip;

    public bool WantsRestart { get; set; }

    /// <summary>What is on the PWM pins.</summary>
    public IReadOnlyList<int> Duties => _duties;

    public bool IsEnabled { get; private set; }

    public int FailedSensor => -1;

    public II2cPort I2c => this;

    public VirtualAircraft Aircraft { get; init; } = new(AutopilotKind.Px4);

    /// <summary>Takes the place of <see cref="Aircraft"/>.</summary>
    public AutopilotSerialPort? OutsideAutopilot { get; init; }

    public ILinkPort AutopilotPort => (ILinkPort?)OutsideAutopilot ?? Aircraft;

    public void BeforeTick(Controller controller)
    {
        _sensing = controller.Sensing;
        if (controller.Gains != _gains)
        {
            Attach(controller.Gains);
        }

        if (_robot is null)
        {
            return;
        }

        Aircraft.BeforeTick(_robot, controller.Supervisor);
        if (controller.LinkSensorCount == 0)
        {
            return;
        }

        SensorBinding[] sensors = controller.Gains.Wiring.Sensors;
        for (int i = 0, next = 0; i < sensors.Length; i++)
        {
            if (sensors[i].Kind == SensorKind.Link)
            {
                _linkReadings[next++] = _robot.Readings[i];
            }
        }

        controller.Measure(_linkReadings, 0);
    }

    public void AfterTick(Controller controller)
    {
        var report =
            new TickReport(controller.Gains, new ArraySegment<int>(_record, 0, controller.WriteRecord(_record, 0)));
        if (_robot is not null && report.IsArmed)
        {
            // A new robot for each run keeps the time spent disarmed from changing the run's noise.
            _robot = _isRunning ? _robot : model!.Build(_file!, _runs++);
            Aircraft.AfterTick(_robot);
            _robot.Step(_duties, report.Inputs);
        }
        else if (_robot is not null)
        {
            Aircraft.AfterTick(_robot);
            _robot.Hold();
        }

        _isRunning = report.IsArmed;
    }

    public IPins Connect(Wiring wiring)
    {
        _duties = [.. wiring.Channels.Select(channel => channel.SafeDuty)];
        IsEnabled = false;
        if (wiring.Autopilot is { BaudRate: var baud } && OutsideAutopilot?.TrySetUp(baud) == false)
        {
            tell($"{OutsideAutopilot.Name} cannot be set to {baud} baud, and keeps the rate that it had.");
        }

        return this;
    }

    public void Restart() => WantsRestart = true;

    public Reasons ReadSensors(int[] readings)
    {
        // Speeds are counts over the robot's time, which moves by one period a tick however fast the board is run.
        _robotMicros += _gains!.PeriodMicros;
        _sensing?.Micros = _robotMicros;
        for (int i = 0; i < readings.Length; i++)
        {
            SensorBinding sensor = _gains.Wiring.Sensors[i];
            if (sensor.Kind != SensorKind.Link)
            {
                readings[i] = _raw[i] =
                    (_robot?.Readings[i] - _zeros[i]) ?? _file?.Description.Sensors[i].Scale.ToCounts(0) ?? 0;
            }
        }

        return Reasons.None;
    }

    public I2cResult Transfer(int device, byte[] write, byte[]? read) => _devices!.Transfer(device, write, read);

    public void ZeroEncoders()
    {
        // A robot that is held at zero already stands where they read zero, but for their noise.
        for (int i = 0; i < _robot?.Readings.Length && model!.Held.Count > 0; i++)
        {
            SensorBinding sensor = _gains!.Wiring.Sensors[i];
            _zeros[i] = sensor.Kind == SensorKind.Encoder && !sensor.IsSpeed ? _robot.Readings[i] : 0;
        }
    }

    public bool IsArmSwitchOn() => false;

    public bool IsEmergencyStopPressed() => false;

    public void WriteDuties(int[] duties) => duties.CopyTo(_duties, 0);

    public void SetEnable(bool high) => IsEnabled = high;

    public void ToggleHeartbeat()
    {
        // No cut-off circuit watches a virtual board.
    }

    private void Attach(Gains next)
    {
        _gains = next;
        _devices = new SimulatedI2c(next.Wiring, _raw);
        _file = GainsTransfer.TryOpen(next.File);
        _isRunning = false;
        _robot = _file is not null && model?.Fits(next) == true ? model.Build(_file) : null;
        Aircraft.Attach(_robot is null ? null : next);
        if (model is not null && _robot is null)
        {
            tell($"The stored gains are not for the simulated robot, {model.Robot.Name}: their sample time, signals, "
                + "sensors or outputs differ. Nothing is connected to the board until it has gains that fit.");
        }
    }
}
