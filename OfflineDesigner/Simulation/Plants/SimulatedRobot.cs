using RiskLqr.Compiler;
using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>
/// All that lies outside the board: the plant, its disturbances, its motors and its sensors. Give the board
/// <see cref="Readings"/>, let it tick, and step the robot with what it did.
/// It starts at zero, and a step allocates nothing.
/// </summary>
internal sealed class SimulatedRobot
{
    /// <summary>A robot that has run away stops here, far beyond every limit, so that no reading becomes NaN.</summary>
    private const double Farthest = 1e150;

    private readonly SimulatedPlant _plant;
    private readonly Noise _noise;
    private readonly Actuators _actuators;
    private readonly SimulatedSensors _sensors;
    private readonly RawValues _raw;
    private readonly double[] _disturbance;
    private readonly double[] _sensorNoise;
    private double[] _held = [];
    private bool _isTurning;

    /// <param name="problem">The true plant and disturbance, which the gains may not have been made for.</param>
    /// <param name="file">Gives the scale of each reading and input.</param>
    /// <param name="trueScales">What a count of each sensor really is, if not what the file says.</param>
    public SimulatedRobot(DesignProblem problem, Robot robot, GainsFile file, ulong seed, Scale[]? trueScales = null)
    {
        _plant = new SimulatedPlant(problem);
        _noise = new Noise(problem, seed);
        _actuators = new Actuators(robot, file);
        _sensors = new SimulatedSensors(problem, file, trueScales);
        _raw = new RawValues(robot, file, _sensors.Scales);
        _disturbance = new double[problem.Plant.States];
        _sensorNoise = new double[problem.Measurement?.Sensors ?? 0];
        Sense();
    }

    /// <summary>The plant's true state, in physical units.</summary>
    public ReadOnlySpan<double> State => _plant.State;

    /// <summary>What the sensors now see, noise included, in physical units.</summary>
    public ReadOnlySpan<double> Measurements => _sensors.Measurements;

    /// <summary>The raw values that the hardware gives for them. They saturate or wrap where it would.</summary>
    public ReadOnlySpan<int> Readings => _raw.Values;

    /// <summary>The inputs of the last step, in physical units.</summary>
    public ReadOnlySpan<double> Inputs => _plant.Inputs;

    /// <inheritdoc cref="Actuators.Accelerations"/>
    public double[] Accelerations => _actuators.Accelerations;

    /// <summary>Moves on by one sample.</summary>
    /// <param name="duties">What is on the PWM pins. They alone drive a robot that has outputs.</param>
    /// <param name="appliedInputs">In counts, as in a tick's record. Read only if there are no outputs.</param>
    public void Step(ReadOnlySpan<int> duties, ReadOnlySpan<int> appliedInputs)
    {
        if (_actuators.HasOutputs)
        {
            _actuators.FromDuties(duties, _plant.Inputs);
        }
        else
        {
            _actuators.FromCounts(appliedInputs, _plant.Inputs);
        }

        Step(_plant.Inputs);
    }

    /// <summary>Moves on by one sample, under inputs in physical units.</summary>
    public void Step(ReadOnlySpan<double> inputs)
    {
        inputs.CopyTo(_plant.Inputs);
        _noise.NextDisturbance(_disturbance);
        _plant.Step(_disturbance);
        Sense();
    }

    /// <summary>Puts the robot where it is held from now on. An empty state is zero.</summary>
    /// <param name="isTurning">Whether its encoders go on counting at the speeds in that state.</param>
    public void HoldAt(IEnumerable<double> state, bool isTurning = false)
    {
        _isTurning = isTurning;
        _held = [.. state];
        _plant.Reset(_held);
        Read();
    }

    /// <summary>Lets a sample pass with the robot held still, as before a start. Sensor noise goes on.</summary>
    public void Hold()
    {
        _plant.Reset(_held);
        if (!_isTurning)
        {
            _raw.Rewind();
        }

        Sense();
    }

    /// <summary>Changes one state at once, as a blow would.</summary>
    public void Push(int state, double change)
    {
        _plant.State[state] += change;
        Read();
    }

    private void Sense()
    {
        _raw.Advance();
        _noise.NextSensorNoise(_sensorNoise);
        Read();
    }

    private void Read()
    {
        foreach (ref double value in _plant.State)
        {
            value = Math.Clamp(value, -Farthest, Farthest);
        }

        _sensors.Read(_plant.Measure(), _sensorNoise);
        _raw.Update(_sensors.Measurements, _sensors.Readings);
    }
}
