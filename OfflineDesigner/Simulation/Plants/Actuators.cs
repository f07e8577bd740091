using MathNet.Numerics.LinearAlgebra;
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

    public Actuators(Robot robot, GainsFile file)
    {
        _outputs = [.. robot.Outputs];
        _inputScales = [.. file.Description.Inputs.Select(input => input.Scale)];
        _efforts = new double[_outputs.Length];
        if (robot.Mixer is { } mixer)
        {
            // Inputs in units far apart would otherwise pass for a loss of rank.
            var spans = Matrix<double>.Build.DenseOfDiagonalArray(
                [.. robot.Inputs.Select(input => input.Limits.Width)]);
            _unmixer = new SparseMatrix(spans * (mixer * spans).PseudoInverse());
        }
    }

    public bool HasOutputs => _unmixer is not null;

    /// <summary>From the duty on each PWM channel, in the wiring's order.</summary>
    public void FromDuties(ReadOnlySpan<int> duties, Span<double> inputs)
    {
        for (int i = 0, channel = 0; i < _outputs.Length; i++)
        {
            if (_outputs[i] is BridgeOutput bridge)
            {
                // In fast and in slow decay alike, the motor is driven while its two pins differ.
                double drive = (duties[channel] - duties[channel + 1]) / Full;
                _efforts[i] = Math.CopySign(Math.Max(Math.Abs(drive) - bridge.DeadBand, 0), drive);
                channel += 2;
            }
            else
            {
                _efforts[i] = FromNeutral((PulseOutput)_outputs[i], duties[channel++]);
            }
        }

        _unmixer!.Multiply(_efforts, inputs);
    }

    /// <summary>From the mixer's commands, to which the gate has not yet added any dead band.</summary>
    public void FromCommands(ReadOnlySpan<int> commands, Span<double> inputs)
    {
        for (int i = 0; i < _outputs.Length; i++)
        {
            _efforts[i] = _outputs[i] is PulseOutput pulse ? FromNeutral(pulse, commands[i]) : commands[i] / Full;
        }

        _unmixer!.Multiply(_efforts, inputs);
    }

    /// <summary>From the inputs in counts, for a board that drives no pin.</summary>
    public void FromCounts(ReadOnlySpan<int> counts, Span<double> inputs)
    {
        for (int i = 0; i < _inputScales.Length; i++)
        {
            inputs[i] = _inputScales[i].ToValue(counts[i]);
        }
    }

    /// <summary>A receiver that gets no pulse is taken to rest at neutral.</summary>
    private static double FromNeutral(PulseOutput pulse, int duty) =>
        duty == 0 ? 0 : (duty * (1e6 / Full) / pulse.Hertz) - pulse.Neutral;
}
