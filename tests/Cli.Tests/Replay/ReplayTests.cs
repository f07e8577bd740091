using System.Globalization;
using System.Text.Json;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

public sealed class ReplayTests : IDisposable
{
    private const string Clean = "x,vx,y,vy\n1.5,-2,0.25,3\n0,0,0,0\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Each_input_is_within_the_proven_bound_of_the_exact_law(int delay)
    {
        string text = Sample.Paper.With("[plant]", $"[plant]\ninput_delay = {delay}");
        JsonElement design = _folder.Design(text, "--json").Succeeded().Json;
        var random = new Random(1);
        double[][] states = [.. Enumerable.Range(0, 12_000).Select(_ => random.NextDouble() - 0.5).Chunk(4)];

        ToolRun run = Replay(text, "x,vx,y,vy\n" + string.Join('\n', states.Select(Csv.Row)) + "\n").Succeeded();

        double[][] inputs = Rows(run);
        Assert.StartsWith("ax,ay\n", run.Output);
        Assert.Equal(states.Length, inputs.Length);
        for (int row = 0; row < states.Length; row++)
        {
            IEnumerable<double> delayed =
                Enumerable.Range(1, delay).SelectMany(back => row < back ? [0, 0] : inputs[row - back]);
            double[] x = [.. states[row], .. delayed];
            for (int i = 0; i < 2; i++)
            {
                double exact = design.At($"K.{i}").Numbers().Zip(x, (k, value) => k * value).Sum()
                    + design.Number($"l.{i}") + design.Number($"h.{i}");
                double limit = i == 0 ? 300 : 50;
                Assert.Equal(
                    Math.Clamp(exact, -limit, limit), inputs[row][i], design.Number($"fixedPoint.errorBound.{i}"));
            }
        }
    }

    [Fact]
    public void Under_a_delay_the_inputs_that_a_log_holds_are_the_ones_on_their_way()
    {
        string text = Sample.Paper.With("[plant]", "[plant]\ninput_delay = 1");
        JsonElement design = _folder.Design(text, "--json").Json;

        double[][] inputs = Rows(Replay(text, "x,vx,y,vy,ax,ay\n0,0,0,0,-10,0\n0,0,0,0,0,0\n").Succeeded());

        Assert.Equal(-10 * design.Number("K.0.4"), inputs[1][0] - inputs[0][0], 1e-4);
    }

    [Fact]
    public void States_and_inputs_saturate_and_never_wrap()
    {
        ToolRun run = Replay(Sample.Paper, "x,vx,y,vy\n1e300,100,-21,-1e9\n-101,0,0,0\n-100,0,0,0\n").Succeeded();

        Assert.Equal([-300, 50], Rows(run)[0]);
        Assert.Equal(Rows(run)[2], Rows(run)[1]);
        Assert.Contains("In 2 of 3 rows a state was beyond its limit", run.Error);
        Assert.Contains("In 1 of 3 rows the law asked for more", run.Error);
    }

    [Theory]
    [InlineData("1.5,-2,0.25,3\n0,0,0,0\n", "")]
    [InlineData("time;VY (m/s);Y;X;VX\r\n1;3;0,25;1,5;-2\r\n2;0;0;0;0\r\n", "")]
    [InlineData("a,b,c,d\n1.5,-2,0.25,3\n0,0,0,0\n", "taken in order")]
    [InlineData("x,vx,y,vy\n1.5,-2,0.25,3\n1,NaN,1,1\n0,0,0,0\n", "Skipped 1 row")]
    [InlineData("t,a,b,c,d\n9,3,-2,0.25,1.5\n9,0,0,0,0\n", "", "--column", "d", "b", "4", "a")]
    public void Columns_are_found_by_name_or_in_order(string log, string warning, params string[] flags)
    {
        ToolRun run = Replay(Sample.Paper, log, flags).Succeeded();

        Assert.Equal(Replay(Sample.Paper, Clean).Output, run.Output);
        Assert.True(warning.Length == 0 ? run.Error.Length == 0 : run.Error.Contains(warning), run.Error);
    }

    [Theory]
    [InlineData("x,vx,y,z\n1,2,3,4\n", "state 'vy'")]
    [InlineData("1,2,3\n4,5,6\n", "4 states (x, vx, y, vy)")]
    [InlineData(Clean, "1 column chosen", "--column", "x")]
    public void A_missing_state_is_never_taken_for_zero(string log, string phrase, params string[] flags) =>
        Assert.Empty(Replay(Sample.Paper, log, flags).Refused(2, phrase).Output);

    [Theory]
    [InlineData("tick,x,vx,y,vy\n1,1,0,0,0\n2,1,0,0,0\n", false)]
    [InlineData("tick,x,vx,y,vy\n1,1,0,0,0\n3,1,0,0,0\n", true)]
    [InlineData("x,vx,y,vy\n1,0,0,0\n1,,0,0\n1,0,0,0\n", true)]
    public void A_gap_is_warned_of_where_the_law_has_a_memory(string log, bool hasGap)
    {
        const string Warning = "Steps are missing";
        string delayed = Sample.Paper.With("[plant]", "[plant]\ninput_delay = 1");

        ToolRun run = Replay(delayed, log).Succeeded();

        Assert.Equal(hasGap, run.Error.Contains(Warning));
        Assert.Equal(Replay(delayed, "1,0,0,0\n1,0,0,0\n").Output, run.Output);
        Assert.DoesNotContain(Warning, Replay(Sample.Paper, log).Error);
    }

    [Fact]
    public void Two_states_never_share_a_column() =>
        Replay(Sample.Paper.With("\"y\"", "\"X\""), "x,vx,vy\n1,2,3\n").Refused(2, "state 'X'");

    [Fact]
    public void Odd_names_are_found_in_a_run_log_and_stay_text()
    {
        string text = Sample.Paper.With("\"x\", \"vx\"", "\"time\", \"[red]\"")
            .With("\"ax\", \"ay\"", "\"=1+1\", 'a,\"y\"'");
        var format = new RunLog([], ["time", "[red]", "y", "vy"], ["=1+1", "a,\"y\""]);
        using var log = new StringWriter();
        format.WriteHeader(log);
        format.WriteRow(log, new RunLogRow(7, 14, [1.5, -2, 0.25, 3], [0, 0]));

        ToolRun run = Replay(text, log.ToString()).Succeeded();

        Assert.StartsWith("'=1+1,\"a,\"\"y\"\"\"\n", run.Output);
        Assert.Equal(Rows(Replay(Sample.Paper, Clean))[0], Rows(run)[0]);
    }

    [Fact]
    public void The_json_has_the_same_numbers()
    {
        JsonElement json = Replay(Sample.Paper, Clean, "--json").Succeeded().Json;

        Assert.Equal(Rows(Replay(Sample.Paper, Clean)), json.At("u").Rows());
        JsonAssert.Holds("""{ "inputs": ["ax", "ay"], "count": 2, "skipped": 0, "saturated": 0 }""", json, 0);
    }

    private static double[][] Rows(ToolRun run) =>
    [
        .. run.Output.TrimEnd().Split('\n').Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
    ];

    private ToolRun Replay(string design, string log, params string[] flags) =>
        ToolRun.Of(["replay", _folder.Gains(design), _folder.Write("states.csv", log), .. flags]);
}
