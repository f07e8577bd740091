namespace RiskLqr.Identification;

/// <summary>What a log holds of a run.</summary>
internal sealed class RecordedRun
{
    public required string Path { get; init; }

    public int Count => Consecutive.Length;

    public required int Skipped { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>By state, then by row. The other columns are laid out alike.</summary>
    public required double[][] States { get; init; }

    public required double[][] Inputs { get; init; }

    /// <summary>Null for a state whose setpoint is not in the log, and counts as zero.</summary>
    public required double[]?[] Setpoints { get; init; }

    /// <summary>What was added to the law's inputs. Null for an input that had nothing added.</summary>
    public required double[]?[] Excitations { get; init; }

    /// <summary>What the sensors read, if the design has a filter and the log has the readings.</summary>
    public required double[][] Measurements { get; init; }

    /// <summary>Null if the log does not say, and every row then counts as armed.</summary>
    public double[]? Armed { private get; init; }

    public double[]? Saturated { private get; init; }

    public required bool[] Consecutive { get; init; }

    public bool IsArmed(int row) => Armed is null || Armed[row] != 0;

    public bool IsSaturated(int row) => Saturated is not null && Saturated[row] != 0;

    /// <summary>Whether the row is the very next tick after the row before it.</summary>
    public bool FollowsPrevious(int row) => Consecutive[row];
}
