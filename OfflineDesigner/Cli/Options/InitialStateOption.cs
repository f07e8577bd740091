using System.CommandLine;
using System.Globalization;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>--x0: the state from which a simulated robot starts.</summary>
internal static class InitialStateOption
{
    private const string Name = "--x0";

    public static Option<string> Create(string description) =>
        new(Name) { Description = description, HelpName = "X,X,..." };

    public static double[] Read(string text, Plant plant)
    {
        double[] state = [.. text.Trim('[', ']', ' ').Split(',').Select(cell =>
            double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) ? x : double.NaN)];
        return state.Length == plant.States && state.All(value => Math.Abs(value) <= 1e30)
            ? state
            : throw new MalformedInputException(
                $"{Name} is {Wording.Quote(text)}; expected a number within ±1e30 for each of "
                + $"{Wording.List(plant.StateNames)}, with commas between.");
    }
}
