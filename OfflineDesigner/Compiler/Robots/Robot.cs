using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>All that the board must know besides the control law, in physical units.</summary>
/// <param name="States">The plant's own states, without any that a delay adds.</param>
internal sealed record Robot(string Name, IReadOnlyList<Signal> States, IReadOnlyList<Signal> Inputs)
{
    /// <summary>One for each row of C; with no C, one for each state. None: the link sends the measurements.</summary>
    public IReadOnlyList<Sensor> Sensors { get; init; } = [];

    public IReadOnlyList<Output> Outputs { get; init; } = [];

    /// <summary>
    /// Outputs × inputs: microseconds from neutral for a pulse, the fraction of the supply for a bridge.
    /// Needed when there are outputs.
    /// </summary>
    public Matrix<double>? Mixer { get; init; }

    /// <summary>The states whose setpoints move smoothly. The others step.</summary>
    public IReadOnlyList<MoveLimit> MoveLimits { get; init; } = [];

    /// <summary>The inputs that come nearest to what the outputs do: the mixer's pseudo-inverse.</summary>
    public Matrix<double>? Unmixer
    {
        get
        {
            // Inputs in units far apart would otherwise pass for a loss of rank.
            var spans = Matrix<double>.Build.DenseOfDiagonalArray([.. Inputs.Select(input => input.Limits.Width)]);
            return Mixer is null ? null : spans * (Mixer * spans).PseudoInverse();
        }
    }

    public Chip Chip { get; init; } = Chip.Esp32;

    /// <summary>Counts only if sensors or outputs are an autopilot's.</summary>
    public AutopilotSettings Autopilot { get; init; } = new();

    public Safety Safety { get; init; } = new();
}

/// <summary>A state or an input. The unit may be empty.</summary>
internal sealed record Signal(string Name, string Unit, Interval Limits);

/// <summary>A range with both ends included.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    public double Width => Max - Min;

    public double Magnitude => Math.Max(Math.Abs(Min), Math.Abs(Max));

    public bool Contains(double value) => value >= Min && value <= Max;
}
