using RiskLqr.Messages;

namespace RiskLqr.Formats.Tests;

/// <summary>Files that a careless reading would turn into wrong numbers without a word.</summary>
public sealed class AmbiguousLogTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("t;wind\n0;950\n1;1.073\n2;875\n", "wind", "line 3", "--decimal comma")]
    [InlineData("t;wind\n0;950\n1;1,073\n2;875\n", "wind", "line 3", "--decimal point")]
    [InlineData("1,273.5\n2,073.25\n", "1", "thousands mark", "--separator semicolon")]
    [InlineData("wind speed\n1 273,5\n2 073,25\n", "1", "thousands mark", "--separator space")]
    [InlineData("t,wind\n0,3.5\n\nt,temp\n0,21\n", "wind", "'temp' in place of 'wind'", "--header-line 4")]
    [InlineData("# t wind\n0 3.5\n# wind t\n4.5 1\n", "wind", "in another column", "--header-line 3")]
    public void Two_readings_are_refused(string text, string column, string cause, string wayOut)
    {
        string message = Assert.ThrowsAny<RefusalException>(() => Read(text, column)).Message;

        Assert.Contains(cause, message);
        Assert.Contains(wayOut, message);
    }

    [Theory]
    [InlineData("t;wind\n0;950\n1;1.073\n2;875\n", "wind", null, "comma", new[] { 950.0, 1073, 875 })]
    [InlineData("1,273.5\n2,073.25\n", "1", "semicolon", null, new[] { 1273.5, 2073.25 })]
    [InlineData("1,273.5\n2,073.25\n", "2", "comma", null, new[] { 273.5, 73.25 })]
    [InlineData("wind speed\n1 273,5\n2 073,25\n", "1", "semicolon", null, new[] { 1273.5, 2073.25 })]
    public void The_advised_option_settles_it(
        string text, string column, string? separator, string? mark, double[] expected) =>
        Assert.Equal(expected, Read(text, column, CommandLine.Options.With(separator, mark)).Columns[0]);

    [Theory]
    [InlineData("0\n", "3.5\n", "1", "--header-line 1")]
    [InlineData(",0\n", "7,3.5\n", "2", "--header-line 1")]
    [InlineData("10,20,40\n", "1.5,3.5,4\n", "2", "--header-line 1")]
    [InlineData(",10,20\n", "10:00,3.5,4\n", "2", "--header-line 1")]
    [InlineData("Serial\n12345\nwind\n", "3.5\n", "1", "--header-line 3")]
    [InlineData("Rate,100\nsite,wind\n", "north,3.5\n", "2", "--header-line 2")]
    [InlineData("# t wind\n0 3.5\n# t temp\n", "0 21\n", "wind", "--header-line 3")]
    [InlineData("# t wind\n0 3.5\n# wind rising\n", "0 4.5\n", "wind", "--header-line 3")]
    [InlineData("air temp  wind  dir  note\n", "21  3.5  270  all ok\n", "wind", "by position")]
    [InlineData("Wind, mast 3\n", "3,5\n", "1", "--decimal comma")]
    public void A_doubtful_top_is_warned_of(string top, string row, string column, string wayOut) =>
        Assert.Contains(Read(top + Twenty(row), column).Warnings, warning => warning.Contains(wayOut));

    [Fact]
    public void Data_above_the_header_is_not_dropped_in_silence()
    {
        LogTable table = Read($"t,wind\n{Twenty("0,3.5\n")}t,gust,wind\n{Twenty("0,9,4.5\n")}", "wind");

        Assert.Contains("20 rows of numbers from line 2", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("x-axis,1,2\nsecond,Volt,Volt\n", "+0.0E+00,+3.5E+00,-1.0E+00\n", "", "1")]
    [InlineData("#\twind\tgust\n", "3.5\t9\t\n", "", "wind")]
    [InlineData("#\twind\tnote\n", "1\t3.5\t\n", "", "wind")]
    [InlineData("", "0,1,3.5\n", "", "3")]
    [InlineData("# t wind\n", "0 3.5\n", "# t wind\n# calm now\n# wind has dropped\n", "wind")]
    [InlineData("t;wind\n", "0;3.500\n", "", "wind")]
    [InlineData("date time  wind\n", "2024-01-01 10:00  3.5\n", "", "wind")]
    [InlineData("pilot,wind\n", "Max,3.5\n", "", "wind")]
    public void A_plain_case_raises_no_doubt(string top, string row, string bottom, string column)
    {
        LogTable table = Read(top + Twenty(row) + bottom, column);

        Assert.Equal(Enumerable.Repeat(3.5, 20), table.Columns[0]);
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("site,wind\n", "north,3.5\n", "Min,1\nMax,9\nStd dev,2\n", 3)]
    [InlineData("t,wind\ns,m/s\n", "0,3.5\n", "t,wind\ns,m/s\n", 2)]
    [InlineData("t,wind\n", "0,3.5\n", "CH1 scale,100\nT,WIND\n", 2)]
    public void Summaries_and_metadata_below_are_not_data(string top, string row, string bottom, int skipped)
    {
        LogTable table = Read(top + Twenty(row) + bottom, "wind");

        Assert.Equal(Enumerable.Repeat(3.5, 20), table.Columns[0]);
        Assert.Equal(skipped, table.Skipped);
        Assert.Single(table.Warnings);
    }

    private static string Twenty(string row) => string.Concat(Enumerable.Repeat(row, 20));

    private LogTable Read(string text, string column, LogOptions? options = null) =>
        LogReader.Read(_folder.Write("log.csv", text), [column], options ?? CommandLine.Options);
}
