using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>
/// The firmware's own sensor guard, estimator, law and mixer, between sensors that count and outputs that move in
/// whole steps. Where a board would disarm, this notes the fault and goes on.
/// </summary>
internal sealed class FirmwareController : IController
{
    private readonly GainsFile _file;
    private readonly SignalChain _chain;
    private readonly SensorGuard _guard;
    private readonly SimulatedSensors _sensors;
    private readonly Actuators _actuators;
    private double[]? _start;
    private long _steps;

    /// <param name="truth">Gives the noise of the sensors.</param>
    public FirmwareController(DesignProblem truth, Robot robot, GainsFile file)
    {
        _file = file;
        _chain = new SignalChain(file.Gains);
        _guard = new SensorGuard(file.Gains.Wiring, _chain);
        _sensors = new SimulatedSensors(truth, file);
        _actuators = new Actuators(robot, file);
    }

    public Disarming? Disarming { get; private set; }

    public void Start(ReadOnlySpan<double> state)
    {
        _start = new double[_chain.FirstInput];
        state.CopyTo(_start);
    }

    public Saturation Control(ReadOnlySpan<double> values, ReadOnlySpan<double> noise, Span<double> inputs)
    {
        SignalChain chain = _chain;
        _sensors.Read(values, noise);
        Reasons found = _start is null ? Estimate() : TakeStart(_start);
        if (found != Reasons.None)
        {
            Disarming ??= Explain(found);
        }

        _steps++;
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

        return (found & (Reasons.StateLimit | Reasons.ImplausibleSensor)) != 0
            ? saturation | Saturation.State
            : saturation;
    }

    public ControlStep Describe() => new(
        Values(_file.Description.Sensors, _chain.FirstReading),
        Values(_file.PlantStates, 0),
        Values(_file.Description.Inputs, _chain.FirstInput));

    private Reasons Estimate()
    {
        Reasons found = _guard.Check(_sensors.Readings, isArmed: true);
        return _chain.Estimate() ? found | Reasons.StateLimit : found;
    }

    private Reasons TakeStart(double[] start)
    {
        // The guard follows a jump to the first readings once they have outlasted every glitch.
        for (int i = 0; i <= GainsFormat.MaxGlitches; i++)
        {
            _guard.Check(_sensors.Readings, isArmed: false);
        }

        Reasons found = _guard.Check(_sensors.Readings, isArmed: false);
        for (int i = 0; i < start.Length; i++)
        {
            MapRow row = _file.Gains.Estimator[i];
            int counts = _file.Description.States[i].Scale.ToCounts(start[i]);
            _chain.Signals[i] = Math.Clamp(counts, row.Min, row.Max);
            found |= _chain.Signals[i] != counts && i < _file.Gains.PlantStates ? Reasons.StateLimit : Reasons.None;
        }

        _start = null;
        return found;
    }

    /// <summary>Of several faults in one step, a state beyond its limit is the cause of the others.</summary>
    private Disarming Explain(Reasons found)
    {
        if ((found & Reasons.StateLimit) == 0)
        {
            Reasons reason = (found & Reasons.ImplausibleSensor) != 0 ? Reasons.ImplausibleSensor : found;
            return new Disarming(_steps, reason, _file.Description.Sensors[_guard.Culprit].Name);
        }

        MapRow[] rows = _file.Gains.Estimator;
        int state = Enumerable.Range(0, rows.Length)
            .First(i => _chain.Signals[i] == rows[i].Min || _chain.Signals[i] == rows[i].Max);
        return new Disarming(_steps, Reasons.StateLimit, _file.Description.States[state].Name);
    }

    private double[] Values(IReadOnlyList<ScaledSignal> signals, int first) =>
        [.. signals.Select((signal, i) => signal.Scale.ToValue(_chain.Signals[first + i]))];
}
