namespace RiskLqr.Compiler;

/// <summary>The tilt that an accelerometer at rest shows, for any device with accel_x, accel_y and accel_z.</summary>
internal static class TiltChannel
{
    /// <summary>Standard gravity, in m/s².</summary>
    public const double Gravity = 9.80665;

    public static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>In the order of <see cref="Axes"/>. Empty for a device without an accelerometer.</summary>
    public static string[] NamesOf(DeviceTable device) =>
        Axes.All(axis => device.Channels.ContainsKey("accel_" + axis)) ? [.. Axes.Select(axis => "tilt_" + axis)] : [];

    /// <summary>A tilt in radians, with the sign of the gyro about the same axis.</summary>
    /// <param name="about">The axis of the tilt.</param>
    /// <param name="up">Another axis, which is vertical at no tilt.</param>
    /// <param name="upSign">1 if that axis points up, and −1 if it points down.</param>
    public static DeviceChannel For(DeviceTable device, int about, int up, int upSign)
    {
        // Tilted by θ about a, the accelerometer reads g (u cos θ − (a × u) sin θ), where u points up at no tilt.
        int crossSign = (about + 1) % 3 == up ? upSign : -upSign;
        DeviceChannel level = device.Channels["accel_" + Axes[3 - about - up]];
        DeviceChannel vertical = device.Channels["accel_" + Axes[up]];
        return level with
        {
            Scale = -crossSign * level.Scale / Gravity,
            Unit = "rad",
            Noise = level.Noise / (Gravity * Gravity),
            Up = (vertical.At, Scale.Saturate(Math.Round(upSign * Gravity / vertical.Scale))),
        };
    }
}
