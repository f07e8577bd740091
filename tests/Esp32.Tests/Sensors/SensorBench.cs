using RiskLqr.BoardLink;
using RiskLqr.Compiler;
using RiskLqr.Device.Doubles;
using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Shared;

namespace RiskLqr.Esp32.Tests.Sensors;

/// <summary>A design file's sensors, compiled, and read by the real drivers on a simulated ESP32.</summary>
internal sealed class SensorBench
{
    public const double SampleTime = 0.01;

    private readonly GainsFile _file;
    private readonly int[] _record = new int[Frame.MaxWords];

    /// <param name="tables">All of the design file but a plant that has one decaying state for each sensor.</param>
    public SensorBench(string tables, double limit = 6)
    {
        int states = tables.Split("[[sensors]]").Length - 1;
        using var folder = new ScratchFolder();
        _file = CompiledDesign.Load(folder.Write("bench.toml", FormattableString.Invariant($"""
            {tables}
            [plant]
            sample_time = {SampleTime}
            A = "0.9 * eye({states})"
            B = "0.1 * eye({states})"
            continuous = false
            [cost]
            Q = 100
            R = 1
            [disturbance]
            channels = [{string.Join(", ", Enumerable.Repeat("{ gaussian = { variance = 1e-4 } }", states))}]
            [limits]
            state = {limit}
            input = {limit}
            """))).Gains.File;
        Controller = new Controller(_file.Gains, new Supervisor(), new Esp32Hardware().Connect(_file.Gains.Wiring));
    }

    public SimulatedChip Chip { get; } = new();

    public Controller Controller { get; }

    public Supervisor Supervisor => Controller.Supervisor;

    /// <summary>In the design file's units.</summary>
    public double[] Readings =>
        [.. Report.Readings.Zip(_file.Description.Sensors, (count, y) => y.Scale.ToValue(count))];

    public double Input => _file.Description.Inputs[0].Scale.ToValue(Report.Inputs[0]);

    private TickReport Report =>
        new(_file.Gains, new ArraySegment<int>(_record, 0, Controller.WriteRecord(_record, 0)));

    public static string I2c(string device, string channel, string more = "") =>
        $"[[sensors]]\nkind = \"i2c\"\ndevice = \"{device}\"\nchannel = \"{channel}\"\n{more}\n";

    public T Attach<T>(T chip, int address, int dataPin = 21, int clockPin = 22)
        where T : RegisterChip
    {
        Chip.I2c(dataPin, clockPin).Attach(address, chip);
        return chip;
    }

    public void Run(double seconds, Action? beforeTick = null)
    {
        for (int tick = 0; tick < Math.Round(seconds / SampleTime); tick++)
        {
            long end = Chip.Micros + _file.Gains.PeriodMicros;
            beforeTick?.Invoke();
            Controller.KeepAlive();
            Controller.Tick(Reasons.None);
            Chip.Pass(Math.Max(0, end - Chip.Micros));
        }
    }

    /// <summary>Gives the sensors time to start, and arms.</summary>
    public void Arm()
    {
        Run(5);
        Assert.Equal(Reasons.None, Supervisor.Conditions);
        Controller.Raise(SupervisorEvent.Arm);
        Assert.True(Supervisor.IsArmed);
    }
}
