using OxyPlot;

namespace RiskLqr.Simulation;

/// <summary>A controller looks the same in every plot.</summary>
internal static class Pens
{
    public static Pen Of(ComparedController compared) => compared.Role switch
    {
        Role.Lqr => new Pen(compared.Label, "#e0701a", MarkerType.Square),
        Role.Leqg => new Pen(compared.Label, "#11997a", MarkerType.Triangle, Dashes: [7, 3]),
        Role.ScaledLqr => new Pen(compared.Label, "#b565b8", MarkerType.Diamond, Width: 1.9, Dashes: [2, 3]),
        _ => new Pen("this design", "#1f7ae0", MarkerType.Circle, Width: 2.2),
    };
}
