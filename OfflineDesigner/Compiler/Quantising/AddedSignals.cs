using RiskLqr.Design;

namespace RiskLqr.Compiler;

/// <summary>Chooses the limits of the added states, which the user knows nothing of.</summary>
internal static class AddedSignals
{
    // A gust or a load is followed until answering it would take this many times an input's whole range.
    private const double InputRanges = 4;

    public static IEnumerable<Signal> For(ControlLoop loop, Robot robot) => loop.AddedStates.Select(state =>
    {
        // A channel's earlier values pass through all of its states in turn, so they share a limit.
        double limit = state.Kind switch
        {
            AddedStateKind.SensorLag =>
                robot.States.Select((x, j) => Math.Abs(loop.A[state.Index, j]) * x.Limits.Magnitude).Sum(),
            AddedStateKind.SensorBias => state.Size,
            _ => Math.Max(state.Size, loop.AddedStates
                .Where(other => (other.Kind, other.Source) == (state.Kind, state.Source))
                .Min(other => LargestOfUse(loop, robot, other.Index))),
        };
        limit = double.IsNormal(limit) ? limit : 1;
        return new Signal(state.Name, "", new Interval(-Rounded(limit), Rounded(limit)));
    });

    // Beyond this it overwhelms an input, or throws a state across its range in one step.
    private static double LargestOfUse(ControlLoop loop, Robot robot, int state) => Math.Min(
        robot.Inputs.Select((u, i) => InputRanges * u.Limits.Width / Math.Abs(loop.K[i, state])).Min(),
        robot.States.Select((x, i) => x.Limits.Width / Math.Abs(loop.A[i, state])).Min());

    // Up to a power of two, which uses all of the signal's bits and keeps the design's last digits out of the file.
    private static double Rounded(double limit) => Math.ScaleB(1, Math.ILogB(limit * 1.01) + 1);
}
