namespace RiskLqr.Shared;

/// <summary>One pin of an output: a PWM channel, or a direction pin, whose duty is either none or full.</summary>
/// <param name="number">
/// The chip's channel, from 1, or <see cref="DirectionPin"/>. Channels 1 and 2, 3 and 4 and so on share a frequency.
/// </param>
internal sealed class PwmBinding(OutputBinding output, int pin, int number)
{
    public const int DirectionPin = 0;

    public readonly int Pin = pin;
    public readonly int Number = number;
    public readonly int Hertz = output.Hertz;
    public readonly int SafeDuty = output.SafeDuty;
}
