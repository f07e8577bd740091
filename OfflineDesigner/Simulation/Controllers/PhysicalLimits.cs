using RiskLqr.Compiler;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>What a robot's limits and outputs allow, for controllers that do not run on its board.</summary>
internal sealed class PhysicalLimits(Robot robot)
{
    private readonly Interval[] _states = [.. robot.States.Select(state => state.Limits)];
    private readonly Interval[] _inputs = [.. robot.Inputs.Select(input => input.Limits)];
    private readonly Interval[] _outputs = [.. robot.Outputs.Select(Reach)];
    private readonly SparseMatrix? _mixer = robot.Mixer is { } mixer ? new SparseMatrix(mixer) : null;
    private readonly double[] _efforts = new double[robot.Outputs.Count];

    /// <summary>Cuts the inputs down to what can be applied. A state beyond its limit is only reported.</summary>
    public Saturation Apply(ReadOnlySpan<double> state, Span<double> inputs)
    {
        Saturation saturation = Saturation.None;
        for (int i = 0; i < _states.Length; i++)
        {
            if (!_states[i].Contains(state[i]))
            {
                saturation |= Saturation.State;
            }
        }

        for (int i = 0; i < _inputs.Length; i++)
        {
            if (!_inputs[i].Contains(inputs[i]))
            {
                inputs[i] = Math.Clamp(inputs[i], _inputs[i].Min, _inputs[i].Max);
                saturation |= Saturation.Input;
            }
        }

        return _mixer is not null && ScaleToFit(_mixer, inputs) ? saturation | Saturation.Output : saturation;
    }

    /// <summary>The first state that is beyond its limit. There must be one.</summary>
    public int StateBeyondLimit(double[] state) => Enumerable.Range(0, _states.Length)
        .First(i => !_states[i].Contains(state[i]));

    private static Interval Reach(Output output) => output switch
    {
        PulseOutput pulse => new(pulse.Range.Min - pulse.Neutral, pulse.Range.Max - pulse.Neutral),
        AutopilotOutput => AutopilotOutput.Range,
        DutyOutput motor => new(motor.Range.Min - motor.Neutral, motor.Range.Max - motor.Neutral),
        _ => throw new ArgumentException($"{output.GetType().Name} has no range.", nameof(output)),
    };

    private bool ScaleToFit(SparseMatrix mixer, Span<double> inputs)
    {
        double scale = 1;
        mixer.Multiply(inputs, _efforts);
        for (int i = 0; i < _outputs.Length; i++)
        {
            if (!_outputs[i].Contains(_efforts[i]))
            {
                scale = Math.Min(scale, Math.Clamp(_efforts[i], _outputs[i].Min, _outputs[i].Max) / _efforts[i]);
            }
        }

        for (int i = 0; i < inputs.Length; i++)
        {
            inputs[i] *= scale;
        }

        return scale < 1;
    }
}
