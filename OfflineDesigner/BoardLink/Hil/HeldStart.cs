using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;

namespace RiskLqr.BoardLink;

/// <summary>
/// Where a test holds the robot before arming, unless the user says: no hand holds it at exactly zero.
/// </summary>
internal static class HeldStart
{
    private const double ShareOfLimits = 0.05;
    private const double ShareOfInputs = 0.25;
    private const double ShareOfArmingWindow = 0.5;
    private const double ShareOfLimitsOnTheWayBack = 0.5;
    private const int StepsOfTheWayBack = 2000;

    /// <summary>Every position a little off its setpoint, but so near that the law answers gently.</summary>
    public static double[] For(RobotModel model)
    {
        Plant plant = model.Problem.Plant;
        Robot robot = model.Robot;
        var resting =
            new RestingState(plant.A, plant.B, robot.States.Concat(robot.Inputs).Select(each => each.Limits.Magnitude));
        var state = Vector<double>.Build.Dense(model.File.K.ColumnCount);
        foreach (int i in resting.Positions().Where(i => robot.States[i].Limits.Contains(0)))
        {
            double window = robot.Safety.ArmWithin?[i] ?? double.PositiveInfinity;
            state[i] = Math.Min(ShareOfLimits * robot.States[i].Limits.Max, ShareOfArmingWindow * window);
        }

        double demand = (model.File.K.PointwiseAbs() * state)
            .Select((input, i) => input / (ShareOfInputs * robot.Inputs[i].Limits.Width / 2))
            .Max();
        double excess = Math.Max(demand, LargestShareOfALimit(model, state) / ShareOfLimitsOnTheWayBack);
        return [.. (state / Math.Max(1, excess)).Take(plant.States)];
    }

    /// <summary>Over the undisturbed way back from a state, on which a speed may have far less room than it.</summary>
    private static double LargestShareOfALimit(RobotModel model, Vector<double> state)
    {
        Matrix<double> loop = model.Problem.Loop.A + (model.Problem.Loop.B * model.File.K);
        double largest = 0;
        for (int step = 0; step < StepsOfTheWayBack; step++)
        {
            state = loop * state;
            foreach ((double value, Interval limits) in state.Zip(model.Robot.States.Select(each => each.Limits)))
            {
                double limit = value > 0 ? limits.Max : limits.Min;
                largest = value * limit > 0 ? Math.Max(largest, value / limit) : largest;
            }
        }

        return largest;
    }
}
