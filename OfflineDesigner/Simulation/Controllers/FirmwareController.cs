using RiskLqr.Compiler;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>
/// The firmware's own estimator, law and mixer, between sensors that count and outputs that move in whole steps.
/// There is no supervisor: where a board would disarm, this reports <see cref="Saturation.State"/> and flies on.
/// </summary>
internal sealed class FirmwareController(Robot robot, GainsFile file) : IController
{
    private readonly SignalChain _chain = new(file.Gains);
    private readonly Actuators _actuators = new(robot, file);
    private readonly SensorBinding[] _sensors = file.Gains.Wiring.Sensors;
    private readonly Scale[] _sensorScales = [.. file.Description.Sensors.Select(sensor => sensor.Scale)];

    public Saturation Control(ReadOnlySpan<double> measurements, Span<double> inputs)
    {
        SignalChain chain = _chain;
        bool isBeyondLimits = false;
        for (int i = 0; i < measurements.Length; i++)
        {
            // The overflow proof holds only for plausible readings.
            int counts = _sensorScales[i].ToCounts(measurements[i]);
            int plausible = Math.Clamp(counts, _sensors[i].Min, _sensors[i].Max);
            chain.Signals[chain.FirstReading + i] = plausible;
            isBeyondLimits |= plausible != counts;
        }

        isBeyondLimits |= chain.Estimate();
        Saturation saturation = chain.Control();
        chain.SetApplied(chain.Inputs);
        if (_actuators.HasOutputs)
        {
            _actuators.FromCommands(chain.Commands, inputs);
        }
        else
        {
            _actuators.FromCounts(chain.Inputs, inputs);
        }

        return isBeyondLimits ? saturation | Saturation.State : saturation;
    }

    public ControlStep Describe(ReadOnlySpan<double> measurements) => new(
        Values(file.Description.Sensors, _chain.FirstReading),
        Values(file.PlantStates, 0),
        Values(file.Description.Inputs, _chain.FirstInput));

    public void Restart()
    {
        Array.Clear(_chain.Signals);
        _chain.SetApplied(file.Gains.IdleInputs);
    }

    private double[] Values(IReadOnlyList<ScaledSignal> signals, int first) =>
        [.. signals.Select((signal, i) => signal.Scale.ToValue(_chain.Signals[first + i]))];
}
