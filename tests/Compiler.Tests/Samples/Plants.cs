using RiskLqr.Design;

namespace RiskLqr.Compiler.Tests;

/// <summary>Textbook plants, each with a factor on its inputs' strength.</summary>
internal static class Plants
{
    public static Plant Axis(double gain = 1) =>
        Plant.FromContinuous(Sample.Rows([0, 1], [0, -10]), Sample.Rows([0], [gain]), 0.02, ["x", "v"]);

    public static Plant Wheel(double gain = 1) => Plant.FromContinuous(-23, 1000 * gain, 0.02, ["speed"]);

    public static Plant Motor(double gain = 1) => Plant.FromContinuous(
        Sample.Rows([-4.190476, 182.380952], [-191.5, -1000]), Sample.Rows([0], [500 * gain]),
        0.01, ["speed", "current"]);

    public static Plant CartPole(double gain = 1) => Plant.FromContinuous(
        Sample.Rows([0, 1, 0, 0], [0, -0.2, -2.7, 0], [0, 0, 0, 1], [0, 0.45, 31, 0]),
        Sample.Rows([0], [1.8 * gain], [0], [-4.5 * gain]),
        0.01,
        ["x", "v", "tilt", "rate"]);

    /// <summary>Two wheels, whose mean speed moves x and whose difference turns the heading.</summary>
    public static Plant Rover() => Plant.FromContinuous(
        Sample.Rows([0, 0, 0.5, 0.5], [0, 0, -4, 4], [0, 0, -5, 1], [0, 0, 1, -5]),
        Sample.Rows([0, 0], [0, 0], [2, 0], [0, 2]),
        0.02,
        ["x", "heading", "left", "right"]);
}
