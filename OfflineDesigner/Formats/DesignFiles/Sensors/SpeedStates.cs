using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Formats;

/// <summary>
/// Tells a state that is a speed from one that is a position, which is all that an encoder can count. The matrices do
/// not always decide it: a flywheel's speed and a servo's angle obey the same equation. So a unit is asked first, then
/// the matrices where they leave no doubt, then the name, and then what such matrices usually mean.
/// </summary>
/// <param name="a">As the design file gives it.</param>
internal sealed partial class SpeedStates(
    Matrix<double> a, Matrix<double> b, bool isContinuous, IReadOnlyList<string> names, IReadOnlyList<string> units)
{
    /// <summary>How the states change one another. Only its signs and its zeros are used.</summary>
    private readonly Matrix<double> _drift = isContinuous ? a : a - Matrix<double>.Build.DenseIdentity(a.RowCount);

    /// <param name="table">The design file's [plant].</param>
    public static SpeedStates Of(TomlValue table, Plant plant, MatrixReader matrices) => new(
        matrices.Square(table.Child("A")!),
        matrices.WithRows(table.Child("B")!, plant.States, "state"),
        table.Child("continuous")?.Flag() == true,
        plant.StateNames,
        Names.Units(table.Child("state_units"), plant.States, "state"));

    /// <summary>Whether a sensor with this unit, which may be empty, and this row of C measures speeds alone.</summary>
    public bool IsSpeed(string unit, Vector<double> row) => SpeedUnit().IsMatch(unit)
        || (row.Any(weight => weight != 0) && Enumerable.Range(0, row.Count).All(i => row[i] == 0 || IsSpeed(i)));

    [GeneratedRegex(
        @"(/|\bper )\s*(s|sec|second|min|minute|h)$|s\^?(-1|⁻¹)$|^(rpm|rps|hz|mph|kph)$", RegexOptions.IgnoreCase)]
    private static partial Regex SpeedUnit();

    [GeneratedRegex(
        @"^([mckµu]?m|met(er|re)|rad(ian)?|deg(ree)?|°|in(ch|che)?|ft"
        + "|rev(olution)?|rot(ation)?|turn|count|tick|step)s?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex PositionUnit();

    [GeneratedRegex("^(angle|pos|position|theta|θ|phi|φ|height|distance|travel|tilt|pitch|roll|yaw|heading|[qxyz])$")]
    private static partial Regex PositionWord();

    [GeneratedRegex("^(speed|vel|velocity|omega|ω|rate|rpm|dot)$")]
    private static partial Regex SpeedWord();

    [GeneratedRegex(@"[\W_]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    private bool IsSpeed(int state)
    {
        if (SpeedUnit().IsMatch(units[state]))
        {
            return true;
        }

        if (PositionUnit().IsMatch(units[state]) || IsIntegralOfOthers(state))
        {
            return false;
        }

        string[] words = [.. WordBreak().Split(names[state]).Select(word => word.ToLowerInvariant())];
        return words.Any(SpeedWord().IsMatch)
            || (!words.Any(PositionWord().IsMatch) && (DampsItself(state) || IsDrivenDerivative(state)));
    }

    private IEnumerable<int> Others(int state) => Enumerable.Range(0, a.RowCount).Where(i => i != state);

    private bool IsDriven(int state) => b.Row(state).Any(entry => entry != 0);

    /// <summary>Sampling lets an input reach a position within the step, so there it must not act back.</summary>
    private bool IsIntegralOfOthers(int state) =>
        _drift[state, state] == 0 && Others(state).Any(i => _drift[state, i] != 0)
        && (!IsDriven(state) || (!isContinuous && Others(state).All(i => _drift[i, state] == 0)));

    /// <summary>Sampled, a spring shows on the diagonal too, so a state in a loop proves nothing there.</summary>
    private bool DampsItself(int state) => _drift[state, state] < 0
        && (isContinuous || Others(state).All(i => _drift[state, i] == 0 || _drift[i, state] == 0));

    private bool IsDrivenDerivative(int state) => IsDriven(state) && Others(state).Any(position =>
        IsIntegralOfOthers(position)
        && Enumerable.Range(0, a.RowCount).All(i => i == state ^ _drift[position, i] == 0));
}
