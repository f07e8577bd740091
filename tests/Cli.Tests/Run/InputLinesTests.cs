using RiskLqr.BoardLink;
using RiskLqr.Compiler;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

public class InputLinesTests
{
    private static readonly GainsFile Drone =
        CompiledDesign.Load(Repository.PathOf("examples/drone-position.toml")).Gains.File;

    [Theory]
    [InlineData("measure 0.5 -0.25\n")]
    [InlineData("\uFEFFMeasure\t0.5,  -2.5e-1;\r\n")]
    [InlineData("\n# a remark\rmeasure tracker_y=-.25 tracker_x=+0.5 # another")]
    [InlineData("measure 9 9\nmeasure 0.5 -0.25\n")]
    public void Measurements_are_read_however_they_are_spaced_and_the_newest_counts(string text)
    {
        (RunOrders orders, List<string> told) = Read(text);

        Assert.Equal(
            [0.5, -0.25], orders.TakeReadings().Select((raw, i) => Drone.Description.Sensors[i].Scale.ToValue(raw)));
        Assert.Empty(told);
    }

    [Fact]
    public void A_few_setpoints_stay_apart_and_a_flood_is_merged()
    {
        IEnumerable<string> flood =
            Enumerable.Range(1, 1000).Select(i => i == 500 ? "setpoint y=-1" : $"setpoint x={i}");
        RunOrders orders = Read(string.Join('\n', flood)).Orders;

        IReadOnlyDictionary<int, double>[] moves =
            [.. flood.Select(_ => orders.TakeMove()).Where(move => move is not null)];

        Assert.InRange(moves.Length, 2, 10);
        Assert.Equal(new Dictionary<int, double> { [0] = 1 }, moves[0]);
        Assert.Equal(new Dictionary<int, double> { [0] = 1000, [3] = -1 }, moves[^1]);
    }

    [Theory]
    [InlineData("measure 1", "2 numbers (tracker_x, tracker_y)")]
    [InlineData("measure tracker_x=1", "each of them")]
    [InlineData("measure 1,5 2", "decimal point")]
    [InlineData("measure 1 NaN", "'NaN' is not a finite number")]
    [InlineData("measure 1 1e999", "not a finite number")]
    [InlineData("measure tracker_x=1 tracker_x=2", "given twice")]
    [InlineData("setpoint", "6 numbers")]
    [InlineData("setpoint x=1 z=2", "'z' is not among x, vx")]
    [InlineData("setpoint x=", "not a finite number")]
    [InlineData("setpiont x=1", "Did you mean 'setpoint'?")]
    public void A_bad_line_is_reported_with_its_number_and_orders_nothing(string line, string phrase)
    {
        (RunOrders orders, List<string> told) = Read("\r\n" + line);

        Assert.Contains("Line 2", Assert.Single(told));
        Assert.Contains(phrase, told[0]);
        Assert.True(orders.TakeMove() is null && orders.TakeReadings() is null && orders.End is null);
    }

    [Fact]
    public void A_line_that_is_too_long_is_not_read_in_part()
    {
        (RunOrders orders, List<string> told) = Read("setpoint x=1." + new string('0', 100_000) + "e-3\nstop");

        Assert.Contains("longer than", Assert.Single(told));
        Assert.Null(orders.TakeMove());
        Assert.True(orders.IsEmergency);
    }

    [Theory]
    [InlineData("stop")]
    [InlineData("  Stop! now")]
    [InlineData("estop")]
    [InlineData("!")]
    [InlineData("setpoint x=0.stop")]
    public void A_stop_is_a_stop_however_it_is_typed(string line) => Assert.True(Read(line).Orders.IsEmergency);

    [Fact]
    public void No_text_throws_or_gives_a_setpoint_that_is_not_finite()
    {
        string[] pieces =
            ["\nsetpoint ", "\nmeasure ", "x=", "x=1", "=", " ", "1", "-", "e999", "NaN", "∞", "#", "\0", "\uD800"];
        var random = new Random(7);

        double[] values =
        [
            .. Enumerable.Range(0, 20_000)
                .SelectMany(_ => Read(string.Concat(random.GetItems(pieces, 8))).Orders.TakeMove()?.Values ?? []),
        ];

        Assert.NotEmpty(values);
        Assert.All(values, value => Assert.True(double.IsFinite(value)));
    }

    private static (RunOrders Orders, List<string> Told) Read(string text)
    {
        (RunOrders orders, List<string> told) = (new(), []);
        new InputLines(Drone, orders, told.Add).ReadAll(new StringReader(text));
        return (orders, told);
    }
}
