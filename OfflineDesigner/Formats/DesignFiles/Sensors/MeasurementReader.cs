using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Makes the model of the sensors from [estimator] and from what [[sensors]] says of each.</summary>
internal static class MeasurementReader
{
    /// <summary>What may be left of an offset once it is measured at rest, as a share of the largest offset.</summary>
    private const double RemainingOffset = 0.3;

    /// <summary>Null if each state is measured as it is.</summary>
    public static Measurement? Read(TomlTable root, Plant plant, MatrixReader matrices)
    {
        Sensor[] sensors = SensorReader.Read(root);
        TomlTable? estimator = root["estimator"]?.Table("C", "noise");
        Matrix<double> c = estimator?["C"] is { } given
            ? matrices.WithColumns(given, plant.States, "state")
            : Matrix<double>.Build.DenseIdentity(plant.States);
        if (root["sensors"] is { } list && sensors.Length != c.RowCount)
        {
            throw list.Mistake($"found {sensors.Length} sensors; expected {c.RowCount}, one for each "
                + (estimator is null ? "state. To measure less than the state, add [estimator]."
                    : "row of estimator.C."));
        }

        IReadOnlyList<TomlValue> tables = root["sensors"]?.Items() ?? [];
        Measurement? measurement = estimator is null
            ? WithoutEstimator(sensors, tables, plant)
            : new Measurement(c, ReadNoise(estimator, sensors, tables, c.RowCount, plant.SampleTime, matrices));
        for (int i = 0; i < sensors.Length && measurement is not null; i++)
        {
            DeviceChannel? channel = sensors[i].I2c?.Channel;
            measurement = sensors[i].IsSpeed ? measurement.WithMeanOverStep(i)
                : channel?.Up is not null ? ErrorLocator.On(tables[i], () => measurement.Ignoring(i))
                : sensors[i].TracksOffset && estimator is not null
                    ? measurement.WithBias(i, RemainingOffset * channel!.RestOffset!.Value)
                : measurement;
        }

        return measurement;
    }

    private static Measurement? WithoutEstimator(Sensor[] sensors, IReadOnlyList<TomlValue> tables, Plant plant)
    {
        foreach ((Sensor sensor, TomlValue table) in sensors.Zip(tables))
        {
            if ((table.Child("noise") ?? table.Child("track_offset")) is { } unused)
            {
                throw unused.Mistake("this is for the filter, and there is none. Add [estimator].");
            }

            if (sensor.I2c?.Channel.Up is not null)
            {
                throw table.Child("channel")!.Mistake(
                    "an accelerometer shows the tilt only while the robot is still, so a filter must find it while "
                    + "the board is armed. Add [estimator], which may be empty, and [disturbance].");
            }
        }

        return sensors.Any(sensor => sensor.IsSpeed) ? Measurement.OfWholeState(plant.States) : null;
    }

    private static Matrix<double> ReadNoise(
        TomlTable estimator,
        Sensor[] sensors,
        IReadOnlyList<TomlValue> tables,
        int rows,
        double sampleTime,
        MatrixReader matrices)
    {
        if (estimator["noise"] is null && sensors.Length > 0)
        {
            return Matrix<double>.Build.DenseOfDiagonalArray([.. sensors.Zip(tables, (sensor, table) =>
                sensor.Noise ?? OwnNoise(sensor, sampleTime) ?? throw table.Mistake(
                    "'noise' is missing. Add the variance of this sensor's noise here, or every sensor's under "
                    + "[estimator]."))]);
        }

        TomlValue noise = estimator.Required("noise", "the variance of each sensor's noise");
        return tables.Select(table => table.Child("noise")).FirstOrDefault(own => own is not null) is { } twice
            ? throw twice.Mistake($"estimator.noise is given too, on line {noise.Line}. Keep only one of the two.")
            : matrices.Symmetric(noise, rows, "row of C");
    }

    /// <summary>The noise of a sensor that counts: the device's own, and q²/12 from rounding to steps of q.</summary>
    private static double? OwnNoise(Sensor sensor, double sampleTime)
    {
        if (sensor.Kind is not (SensorKind.Encoder or SensorKind.I2c))
        {
            return null;
        }

        double variance = (sensor.I2c?.Channel.Noise ?? 0) + (Math.Pow(sensor.Scale!.Value, 2) / 12);

        // A speed is the difference of two such values over one sample.
        return sensor.IsSpeed ? 2 * variance / (sampleTime * sampleTime) : variance;
    }
}
