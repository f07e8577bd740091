using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Rounds the map from inputs to output commands, in the PWM driver's own steps.</summary>
internal static class MixerBuilder
{
    public static MapRow[] Build(Robot robot, Wiring wiring, IReadOnlyList<FixedSignal> inputs)
    {
        CheckShape(robot, inputs);
        return [.. robot.Outputs.Select((output, i) =>
        {
            OutputBinding binding = wiring.Outputs[i];
            var signal = new ScaledSignal(output.Name, "", new Scale(WiringBuilder.CommandStep(binding), 0));
            var command = new FixedSignal(signal, binding.Min, binding.Max);
            var exact = new ExactRow(robot.Mixer!.Row(i), inputs, output.Neutral, command);
            MapRow row = exact.Quantise(exact.Reach) ?? throw new RobotException(
                RobotPart.Mixer, $"The mixer's row for {output.Name} could overflow a sum. Check its units.");
            long atRest = row.Bias >> row.Shift;
            return atRest >= row.Min && atRest <= row.Max ? row : throw new RobotException(
                RobotPart.Output,
                $"{output.Name} is outside its range with every input at zero, or at its limit nearest zero. "
                + "Move its neutral value into its range.")
            { Index = i };
        })];
    }

    /// <summary>The inputs, in counts, that come nearest to the outputs' safe values.</summary>
    public static int[] IdleInputs(Robot robot, IReadOnlyList<FixedSignal> inputs)
    {
        double[] fromNeutral = [.. robot.Outputs.Select(output => output.Idle - output.Neutral)];
        Vector<double> shares = fromNeutral.All(value => value == 0)
            ? Vector<double>.Build.Dense(inputs.Count)
            : PerSpan(robot.Mixer!, inputs).PseudoInverse() * Vector<double>.Build.Dense(fromNeutral);
        return [.. inputs
            .Select((input, i) => Math.Clamp(input.Scale.ToCounts(shares[i] * input.Span), input.Min, input.Max))];
    }

    private static Matrix<double> PerSpan(Matrix<double> mixer, IReadOnlyList<FixedSignal> inputs) =>
        mixer.MapIndexed((_, j, value) => value * inputs[j].Span);

    private static void CheckShape(Robot robot, IReadOnlyList<FixedSignal> inputs)
    {
        int outputs = robot.Outputs.Count;
        if (outputs == 0 && robot.Mixer is null)
        {
            return;
        }

        if (robot.Mixer is not { } mixer || mixer.RowCount != outputs || mixer.ColumnCount != inputs.Count)
        {
            string found =
                robot.Mixer is null ? "there is none" : $"it is {robot.Mixer.RowCount}×{robot.Mixer.ColumnCount}";
            throw new RobotException(
                RobotPart.Mixer,
                $"The mixer needs a row for each of {outputs} outputs and a column for each of {inputs.Count} inputs, "
                + $"but {found}.");
        }

        if (PerSpan(mixer, inputs).Rank() < inputs.Count)
        {
            throw new RobotException(
                RobotPart.Mixer,
                "The mixer loses an input, or a combination of inputs, so the robot would not feel what the law asks. "
                + "Give it independent columns.");
        }
    }
}
