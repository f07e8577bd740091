using RiskLqr.Compiler;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>
/// The motors' side of the pins: which inputs the plant feels. It works from the robot's physical description, not
/// from the rounded mixer, so a mistake in compiling that shows in the robot's motion.
/// </summary>
internal sealed class Actuators
{
    private const double Full = OutputBinding.FullDuty;

    private readonly Output[] _outputs;
    private readonly Scale[] _inputScales;
    private readonly SparseMatrix? _unmixer;

    /// <summary>Each output in the mixer's units: microseconds from neutral, or a fraction of the supply.</summary>
    private readonly double[] _efforts;
    private readonly int _periodMicros;

    /// <summary>The time within a second, at whose start every output begins a period.</summary>
    private long _micros;

    public Actuators(Robot robot, GainsFile file)
    {
        _outputs = [.. robot.Outputs];
        _inputScales = [.. file.Description.Inputs.Select(input => input.Scale)];
        _periodMicros = file.Gains.PeriodMicros;
        _efforts = new double[_outputs.Length];
        _unmixer = robot.Unmixer is { } unmixer ? new SparseMatrix(unmixer) : null;
    }

    /// <summary>What an autopilot makes of its commands, north and east in m/s². They come on no pin.</summary>
    public double[] Accelerations { get; } = new double[2];

    public bool HasOutputs => _unmixer is not null;

    /// <summary>One tick, from the duty on each pin in the wiring's order.</summary>
    public void FromDuties(ReadOnlySpan<int> duties, Span<double> inputs)
    {
        for (int i = 0; i < _outputs.Length; i++)
        {
            Output output = _outputs[i];
            if (output is AutopilotOutput { Axis: var axis })
            {
                _efforts[i] = Accelerations[axis];
                continue;
            }

            (int duty, int pins) = output switch
            {
                // In fast and in slow decay alike, the motor is driven while its two pins differ.
                BridgeOutput => (duties[0] - duties[1], 2),
                DirectionBridgeOutput { ReversePin: not null } => (duties[0] * Math.Sign(duties[1] - duties[2]), 3),
                DirectionBridgeOutput => (duties[1] == 0 ? -duties[0] : duties[0], 2),
                _ => (duties[0], 1),
            };
            duties = duties[pins..];
            double deadBand = output is DutyOutput motor ? motor.DeadBand * Full : 0;
            Take(i, Math.CopySign(Math.Max(Math.Abs(duty) - deadBand, 0), duty));
        }

        EndTick(inputs);
    }

    /// <summary>One tick, from the mixer's commands, to which the gate has not yet added any dead band.</summary>
    public void FromCommands(ReadOnlySpan<int> commands, Span<double> inputs)
    {
        for (int i = 0; i < _outputs.Length; i++)
        {
            Take(i, commands[i]);
        }

        EndTick(inputs);
    }

    /// <summary>From the inputs in counts, for a board that drives no pin.</summary>
    public void FromCounts(ReadOnlySpan<int> counts, Span<double> inputs)
    {
        for (int i = 0; i < _inputScales.Length; i++)
        {
            inputs[i] = _inputScales[i].ToValue(counts[i]);
        }
    }

    /// <summary>A servo that is slower than the loop hears a command only when one of its pulses starts.</summary>
    private void Take(int index, double steps)
    {
        Output output = _outputs[index];
        if (output is AutopilotOutput)
        {
            _efforts[index] = steps * AutopilotSettings.Step;
        }
        else if (output is not PulseOutput)
        {
            _efforts[index] = (steps / Full) - output.Neutral;
        }
        else if (_micros * output.Hertz % 1_000_000 < (long)_periodMicros * output.Hertz)
        {
            // A receiver that gets no pulse is taken to rest at neutral.
            _efforts[index] = steps == 0 ? 0 : (steps * (1e6 / Full) / output.Hertz) - output.Neutral;
        }
    }

    private void EndTick(Span<double> inputs)
    {
        _micros = (_micros + _periodMicros) % 1_000_000;
        _unmixer!.Multiply(_efforts, inputs);
    }
}
