using System.Globalization;
using System.Text.Json;
using CsCheck;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli.Tests;

public class PrintingTests
{
    [Theory]
    [InlineData(4319.5812, "4319.58")]
    [InlineData(-0.0, "0")]
    [InlineData(1.5e-9, "1.5e-9")]
    [InlineData(-2e21, "-2e21")]
    [InlineData(1e100, "1e100")]
    public void Numbers_are_short(double value, string expected) => Assert.Equal(expected, Format.Number(value));

    [Fact]
    public void Json_numbers_read_back_as_the_same_double() =>
        Gen.Double.Where(double.IsFinite).Array[1, 5].Sample(
            values =>
            {
                string text = Print(terminal => terminal.WriteJson(json => json.WriteMatrix("M", [values, values])));
                Assert.Equal([values, values], JsonDocument.Parse(text).RootElement.GetProperty("M").Rows());
            },
            seed: "0000000000001",
            threads: 1);

    [Fact]
    public void Json_has_null_for_what_it_cannot_hold() =>
        Assert.Contains("\"x\": null", Print(terminal => terminal.WriteJson(json => json.WriteReal("x", double.NaN))));

    [Theory]
    [InlineData("vx", "vx")]
    [InlineData("a, \"b\"", "\"a, \"\"b\"\"\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @x", "' @x")]
    public void Csv_cells_stay_text(string text, string expected) => Assert.Equal(expected, Csv.Cell(text));

    [Theory]
    [InlineData(null)]
    [InlineData(80)]
    public void A_table_shows_markup_as_it_is_and_obeys_no_escape(int? screenWidth)
    {
        TextTable table = new TextTable("[title]", "[red]x[/]", "b").Add("\e[2J[/]", "1.5");

        string text = Print(terminal => table.Write(terminal with { ScreenWidth = screenWidth }));

        Assert.All(["[title]", "[red]x[/]", "[2J[/]", "1.5"], part => Assert.Contains(part, text));
        Assert.DoesNotContain('\e', text);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(40)]
    public void A_wide_table_never_breaks_a_number(int? screenWidth)
    {
        string[] cells =
            [.. Enumerable.Range(0, 30).Select(i => (1.234567 + i).ToString(CultureInfo.InvariantCulture))];
        TextTable table = new TextTable(null, cells.Select(_ => "x")).Add(cells);

        string text = Print(terminal => table.Write(terminal with { ScreenWidth = screenWidth }));

        Assert.All(cells, cell => Assert.Contains(cell, text));
        Assert.Equal(screenWidth is null, text.Split('\n').Any(line => line.Length > 40));
    }

    [Fact]
    public void Columns_line_up_under_wide_and_combining_characters() => Assert.Equal(
        "  name  n\n  位置  1\n  e\u0301     2\n\n",
        Print(new TextTable(null, "name", "unit", "n").Add("位置", "", "1").Add("e\u0301", "", "2").Write));

    [Fact]
    public void A_screen_with_room_gets_a_frame() => Assert.Equal(
        "╭──────┬────╮\n│ name │  n │\n├──────┼────┤\n│ 位   │ 12 │\n╰──────┴────╯\n\n",
        Print(terminal => new TextTable(null, "name", "n").Add("位", "12").Write(terminal with { ScreenWidth = 14 })));

    [Theory]
    [InlineData(1.231, "1.24")]
    [InlineData(1.239, "1.24")]
    [InlineData(9.991e-7, "1e-6")]
    [InlineData(61, "61")]
    [InlineData(0, "0")]
    public void A_printed_bound_is_still_a_bound(double bound, string expected) =>
        Assert.Equal(expected, Format.AtMost(bound));

    [Fact]
    public void A_stable_pole_is_never_printed_as_one() => Assert.Equal("0.99999999988", Format.Pole(1 - 1.2e-10));

    [Fact]
    public void A_name_cannot_turn_the_writing_direction() =>
        Assert.Equal("a\uFFFDb c", Format.OneLine("a\u202Eb\r\nc"));

    [Theory]
    [InlineData("sample_tmie", "sample_time")]
    [InlineData("sampleTime", "sample_time")]
    [InlineData("q", "Q")]
    [InlineData("ratio", "budget_ratio")]
    [InlineData("colour", null)]
    public void Suggestions_are_near_or_absent(string typed, string? expected) =>
        Assert.Equal(expected, Suggestion.Nearest(typed, ["sample_time", "R", "Q", "budget", "budget_ratio"]));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_progress_bar_shows_to_a_person_only(bool isInteractive)
    {
        using var error = new StringWriter();
        using (var bar = new ProgressBar(new Terminal(TextReader.Null, TextWriter.Null, error, isInteractive), "Work"))
        {
            Thread.Sleep(ProgressBar.ShowsAfter * 1.1);
            bar.Report(0.5);
        }

        Assert.Equal(isInteractive, error.ToString().Contains(" 50 %"));
        Assert.Equal(isInteractive, error.ToString().EndsWith(" \r", StringComparison.Ordinal));
    }

    [Fact]
    public void Work_without_a_fraction_shows_its_time()
    {
        using var error = new StringWriter();
        using var bar = new ProgressBar(
            new Terminal(TextReader.Null, TextWriter.Null, error, IsInteractive: true), "Work");

        bar.ReportWaiting();

        Assert.Matches(@"^\rWork for \d+ s$", error.ToString());
    }

    [Fact]
    public void Work_that_watches_no_token_is_left_behind_when_interrupted()
    {
        using var interruption = new CancellationTokenSource();
        var release = new TaskCompletionSource<int>();

        Assert.ThrowsAny<OperationCanceledException>(() => Interruption.Abandonable(Work, interruption.Token));
        release.SetResult(0);

        int Work()
        {
            interruption.Cancel();
            return release.Task.Result;
        }
    }

    private static string Print(Action<Terminal> print)
    {
        using var output = new StringWriter { NewLine = "\n" };
        print(new Terminal(TextReader.Null, output, TextWriter.Null, IsInteractive: false));
        return output.ToString();
    }
}
