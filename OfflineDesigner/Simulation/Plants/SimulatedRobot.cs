using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>
/// All that lies outside the board: the plant, its disturbances, its motors and its sensors. Give the board
/// <see cref="Readings"/>, let it tick, and step the robot with what it did.
/// It starts at zero, and a step allocates nothing.
/// </summary>
internal sealed class SimulatedRobot
{
    private const int AdcFullScale = 4095;

    /// <summary>A robot that has run away stops here, far beyond every limit, so that no reading becomes NaN.</summary>
    private const double Farthest = 1e150;

    private readonly SimulatedPlant _plant;
    private readonly Noise _noise;
    private readonly Actuators _actuators;
    private readonly GainsFile _file;
    private readonly double[] _disturbance;
    private readonly double[] _sensorNoise;
    private readonly double[] _measurements;
    private readonly int[] _readings;

    /// <param name="problem">The true plant and disturbance, which the gains may not have been made for.</param>
    /// <param name="file">Gives the scale of each reading and input.</param>
    public SimulatedRobot(DesignProblem problem, Robot robot, GainsFile file, ulong seed)
    {
        _plant = new SimulatedPlant(problem);
        _noise = new Noise(problem, seed);
        _actuators = new Actuators(robot, file);
        _file = file;
        _disturbance = new double[problem.Plant.States];
        _sensorNoise = new double[problem.Measurement?.Sensors ?? 0];
        _measurements = new double[file.Description.Sensors.Count];
        _readings = new int[_measurements.Length];
        Sense();
    }

    /// <summary>The plant's true state, in physical units.</summary>
    public ReadOnlySpan<double> State => _plant.State;

    /// <summary>What the sensors now see, noise included, in physical units.</summary>
    public ReadOnlySpan<double> Measurements => _measurements;

    /// <summary>The same as raw encoder, ADC and link counts. They saturate where the hardware would.</summary>
    public ReadOnlySpan<int> Readings => _readings;

    /// <summary>The inputs of the last step, in physical units.</summary>
    public ReadOnlySpan<double> Inputs => _plant.Inputs;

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

    /// <summary>Lets a sample pass with the robot held at zero, as before a start. Sensor noise goes on.</summary>
    public void Hold()
    {
        _plant.Reset([]);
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
        _noise.NextSensorNoise(_sensorNoise);
        Read();
    }

    private void Read()
    {
        foreach (ref double value in _plant.State)
        {
            value = Math.Clamp(value, -Farthest, Farthest);
        }

        _plant.Measure(_sensorNoise).CopyTo(_measurements);
        for (int i = 0; i < _readings.Length; i++)
        {
            int counts = _file.Description.Sensors[i].Scale.ToCounts(_measurements[i]);
            bool isAdc = _file.Gains.Wiring.Sensors[i].Kind == SensorKind.Adc;
            _readings[i] = isAdc ? Math.Clamp(counts, 0, AdcFullScale) : counts;
        }
    }
}
