using System.Globalization;
using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.Formats.Tests;

public sealed class LogReaderTests : IDisposable
{
    private static readonly double[] Wind = [3.5, -4.25, 1200];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("t,wind\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("t,wind\r\n0,3.5\r\n1,-4.25\r\n2,1200")]
    [InlineData("t,wind\r0,3.5\r1,-4.25\r2,1200\r")]
    [InlineData("t,wind\r\r\n0,3.5\r\r\n1,-4.25\r\r\n2,1200\r\r\n")]
    [InlineData("t;wind\n0;3,5\n1;-4,25\n2;1200\n")]
    [InlineData("t;wind\n0;3,5\n1;-4,25\n2;1.200,0\n")]
    [InlineData("t;wind\n0;3,5\n1;\u22124,25\n2;1\u00A0200\n")]
    [InlineData("t;wind\n0;3.5\n1;-4.25\n2;1'200\n")]
    [InlineData("t\twind\n0,0\t3,5\n0,5\t-4,25\n1,0\t1,2E+03\n")]
    [InlineData("t,wind\n0,3.5\n1,(4.25)\n2,1200\n")]
    [InlineData("t,wind\n0,3.5\n1,4.25-\n2,1200\n")]
    [InlineData("t|wind\n0|3.5\n1|-4.25\n2|1.2D+03\n")]
    [InlineData("  t    wind\n  0     3.5\n  1   -4.25\n  2    1200\n")]
    [InlineData("t wind\n0,1 3,5\n0,2 -4,25\n0,3 1200\n")]
    [InlineData("t\twind\n0\t\t3.5\n1\t\t-4.25\n2\t\t1200\n")]
    [InlineData("t [s] wind [m/s]\n0 3.5\n1 -4.25\n2 1200\n")]
    [InlineData("local time  wind\n0 3.5\n1 -4.25\n2 1200\n")]
    [InlineData("t wind\n2024-01-01 10:00 3.5\n2024-01-01 10:10 -4.25\n2024-01-01 10:20 1200\n")]
    [InlineData("t,wind\n1 Jan 2024 10:00,3.5\n2 Jan 2024 10:00,-4.25\n3 Jan 2024 10:00,1200\n")]
    [InlineData("t, wind\n0, 3.5\n1, -4.25\n2, 1200\n")]
    [InlineData("\"t\",\"wind\"\n\"0\",\"3,5\"\n\"1\",\"-4,25\"\n\"2\",\"1200\"\n")]
    [InlineData("t,wind\n0,3.5\n1,-4.25\n2,\"1,200.0\"\n")]
    [InlineData("t,wind,\n0,3.5,\n1,-4.25,\n2,1200,\n")]
    [InlineData("t,wind\n0,3.5,\n1,-4.25,\n2,1200,\n")]
    [InlineData("t,wind,\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("t,wind,note\n0,3.5\n1,-4.25,gust\n2,1200\n")]
    [InlineData("t,wind,note\n0,3.5,calm\n1,-4.25\n2,1200,gust\n")]
    [InlineData("note,wind\n5\" prop,3.5\nok,-4.25\n6\" prop,1200\n")]
    [InlineData("note,wind\n\"open,3.5\nok,-4.25\n\"a,b\",1200\n")]
    [InlineData("note,wind\n\"two\nlines, 7\",3.5\n\"say \"\"hi\"\"\",-4.25\n,1200\n")]
    [InlineData("\n\nt,wind\n\n0,3.5\n  \n,\n1,-4.25\n2,1200\n\n,\n")]
    [InlineData("wind\n3,5\n-4,25\n1200\n")]
    [InlineData("Wind at the mast\n\nwind\nm/s\n3.5\n-4.25\n1200\n")]
    [InlineData("Site,Roof\nHeight,80\n2024,3\nt,wind\ns,m/s\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("wind,cup anemometer\nt,wind\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("a,1,2,3\nb,1,2,3\nc,1,2,3\nd,1,2,3\nt,wind\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("t,wind\ns,1\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("sep=;\nt;wind\n0;3.5\n1;-4.25\n2;1200\n")]
    [InlineData("# made by a script\n# t wind\n0 3.5\n# 9 9\n1 -4.25\n2 1200\n")]
    [InlineData("#,wind\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("T,WIND\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("t,\"Wínd (m/s, mean)\"\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("t,wind\n0,3.5\n1,-4.25\n2,1200\n\0\0\0\0")]
    public void A_dialect_gives_the_same_numbers_as_a_clean_file(string text)
    {
        LogTable table = Read(text, "wind");

        Assert.Equal(Wind, table.Columns[0]);
        Assert.Equal(0, table.Skipped);
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("9,", "missing value (line 3)")]
    [InlineData("9,NaN", "missing value")]
    [InlineData("9,-inf", "missing value")]
    [InlineData("9,1e999", "'1e999'")]
    [InlineData("#N/A,#DIV/0!", "missing value")]
    [InlineData("9,about 3", "(line 3: 'about 3')")]
    [InlineData("9", "2 cells")]
    [InlineData("9,1,234.5", "line 3 has 3")]
    [InlineData("t,wind", "line 3")]
    [InlineData("Total,17", "'Total'")]
    public void A_bad_row_is_counted_and_leaves_a_gap(string row, string reason)
    {
        LogTable table = Read($"t,wind\n0,3.5\n{row}\n1,-4.25\n2,1200\n", "wind");

        Assert.Equal(Wind, table.Columns[0]);
        Assert.Equal(1, table.Skipped);
        Assert.Equal([1], table.Gaps);
        Assert.Contains(reason, Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("t,wind\n0,oops\n1,3.5\n2,-4.25\n3,1200\n")]
    [InlineData("t,wind\nNaN,NaN\n1,3.5\n2,-4.25\n3,1200\n")]
    [InlineData("wind\n3.5\n\"\"\n-4.25\n1200\n")]
    [InlineData("wind,t,gust\n3.5,0,1\n-4.25,1,1\n1200,2,1\n17,3")]
    [InlineData("t,wind,\n0,3.5,\n1,-4.25,\n2,1200,\n3,1")]
    [InlineData("t wind gust\n0 3.5 1\n1 7\n2 -4.25 1\n3 1200 1\n")]
    public void A_damaged_first_or_last_row_is_counted_too(string text)
    {
        LogTable table = Read(text, "wind");

        Assert.Equal(Wind, table.Columns[0]);
        Assert.Equal(1, table.Skipped);
    }

    [Theory]
    [InlineData("1.25e-0", 30)]
    [InlineData("1", 30)]
    [InlineData("1.25e-05", 31)]
    public void A_last_number_that_breaks_the_fixed_format_was_cut(string last, int count) =>
        Assert.Equal(count, Read($"t,wind\n{Repeat("0,2.50e-05\n", 30)}1,{last}", "wind").Count);

    [Fact]
    public void A_short_last_number_in_a_free_format_is_kept_with_a_warning()
    {
        LogTable table = Read($"t,wind\n{Repeat("0,2.50123\n0,2.5012\n", 15)}1,2", "wind");

        Assert.Equal(31, table.Count);
        Assert.Contains("line 32", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("t\twind\n0\t1,234\n1\t2,345\n", "line 2", "--decimal comma")]
    [InlineData("t;wind\n0;3,5\n1;1.234\n", "line 3", "--decimal point")]
    [InlineData("t,wind\n0,3,5\n1,4,25\n", "line 1 has 2 cells", "--separator")]
    [InlineData("wind, m/s\n3,05\n4,25\n", "line 2", "--decimal comma")]
    [InlineData("wind,wind\n1.5,2\n", "column 1 ('wind') or column 2", "position")]
    [InlineData("t,wind\n0,3.5\nwind,t\n4.5,1\n", "line 3", "--header-line 3")]
    [InlineData("t,speed,gust\n0,3.5,4\n", "no column 'wind'", "'t', 'speed', 'gust'")]
    [InlineData("Site,Roof\n\nt,speed\ns,m/s\n0,3.5\n", "no column 'wind'", "'t', 'speed'")]
    [InlineData("0,3.5\n1,4.5\n", "no header", "1 to 2")]
    [InlineData("t,wind\n", "no rows of numbers", "--header-line")]
    [InlineData("t,wind\n0,\n1,\n", "no row with a number in wind", "2 with a missing value")]
    [InlineData("", "is empty", "saved")]
    public void What_cannot_be_read_for_sure_is_refused(string text, string cause, string wayOut)
    {
        RefusalException error = Assert.ThrowsAny<RefusalException>(() => Read(text, "wind"));

        Assert.IsType<MalformedInputException>(error);
        Assert.Contains(cause, error.Message);
        Assert.Contains(wayOut, error.Message);
    }

    [Theory]
    [InlineData("t\twind\n0\t1,234\n", "comma", 1.234)]
    [InlineData("t\twind\n0\t1,234\n", "point", 1234)]
    [InlineData("wind, m/s\n3,05\n", "comma", 3.05)]
    public void The_decimal_option_settles_it(string text, string mark, double expected)
    {
        string path = _folder.Write("log.csv", text);
        string column = text.StartsWith('t') ? "wind" : "1";

        Assert.Equal(
            [expected], LogReader.Read(path, [column], CommandLine.Options.With(decimalMark: mark)).Columns[0]);
    }

    [Fact]
    public void Messages_about_a_design_files_samples_advise_keys()
    {
        string path = _folder.Write("log.csv", "wind\n1,234\n");

        Assert.Contains(
            "decimal = \"comma\"",
            Assert.ThrowsAny<RefusalException>(() => LogReader.Read(path, [], LogOptions.Detect)).Message);
    }

    [Theory]
    [InlineData("0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("0;3,5\n1;-4,25\n2;1200\n")]
    [InlineData("0,5 3,5\n1,5 -4,25\n2,5 1200\n")]
    [InlineData("A title\n0,3.5\n1,-4.25\n2,1200\n")]
    [InlineData("t,x\ns,m/s\n0,3.5\n1,-4.25\n2,1200\n")]
    public void A_column_is_found_by_position(string text) => Assert.Equal(Wind, Read(text, "2").Columns[0]);

    [Theory]
    [InlineData("gyro[0],gyro[1]", "GYRO_1")]
    [InlineData("v,V", "V")]
    [InlineData("speed 15m,speed 1.5m", "Speed_1.5m")]
    [InlineData("x,x'", "X'")]
    [InlineData("t,Böe [m/s]", "boe")]
    [InlineData("t,Böe [m/s]", "Bo\u0308e (m/s)")]
    [InlineData("t,40", "40")]
    public void The_closest_name_wins(string header, string name) =>
        Assert.Equal([2.5], Read($"{header}\n1.5,2.5\n", name).Columns[0]);

    [Theory]
    [InlineData("windows-1251", "ветер")]
    [InlineData("windows-1250", "rychlost větru")]
    [InlineData("cp850", "Böe")]
    [InlineData("shift_jis", "風速")]
    public void A_name_is_found_in_a_legacy_code_page(string encoding, string name)
    {
        File.WriteAllBytes(_folder.PathOf("log"), TextEncodings.Named(encoding).GetBytes($"t;{name}\n0;2,5\n"));

        Assert.Equal([2.5], LogReader.Read(_folder.PathOf("log"), [name], CommandLine.Options).Columns[0]);
    }

    [Fact]
    public void A_likely_missing_value_code_is_warned_of_until_it_is_declared()
    {
        string path = _folder.Write("log.csv", "wind\n3.5\n-9999\n-4.25\n1200\n");

        Assert.Contains("--missing -9999", Assert.Single(LogReader.Read(path, [], CommandLine.Options).Warnings));
        Assert.Equal(Wind, LogReader.Read(path, [], CommandLine.Options.With(missing: [-9999])).Columns[0]);
        Assert.Empty(Read("p\n950\n999\n990\n", "p").Warnings);
    }

    [Fact]
    public void A_header_below_a_very_long_preamble_is_reached_by_its_line()
    {
        string path = _folder.Write("log.csv", Repeat("setting=on\n", 3000) + "t,wind\n0,3.5\n");

        Assert.Equal([3.5], LogReader.Read(path, ["wind"], CommandLine.Options.With(headerLine: 3001)).Columns[0]);
    }

    [Fact]
    public void An_endless_line_is_refused() =>
        Assert.Contains(
            "longer than the limit",
            Assert.ThrowsAny<RefusalException>(() => Read(new string('1', 3 * LineReader.LongestLine), "1")).Message);

    [Fact]
    public void Line_numbers_hold_far_into_a_file()
    {
        LogTable table = Read($"note,wind\r\n{Repeat("\"a\r\nb\",1.5\r\n", 40_000)}c,oops\r\n", "wind");

        Assert.Equal(40_000, table.Count);
        Assert.Contains("line 80002:", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData(",", ".")]
    [InlineData(";", ".")]
    [InlineData(";", ",")]
    [InlineData("\t", ".")]
    [InlineData("\t", ",")]
    [InlineData("  ", ".")]
    [InlineData(" ", ",")]
    public void Random_tables_are_read_exactly_under_any_preamble(string separator, string mark)
    {
        var random = new Random(1);
        foreach (string preamble in (string[])["", "Title\n", "Logger: 7\nRate,50\n\n", "# a comment\n"])
        {
            foreach (string ending in (string[])["\n", "\r\n", separator + "\n"])
            {
                double[][] rows = [.. Enumerable.Range(0, random.Next(1, 30))
                    .Select(_ => new[] { Any(), Any(), Any() })];
                var text = new StringBuilder(preamble);
                foreach (IEnumerable<string> cells in rows.Select(row => row.Select(Spell)).Prepend(["a", "b", "c"]))
                {
                    text.AppendJoin(separator, cells).Append(ending);
                }

                Assert.Equal(
                    [[.. rows.Select(row => row[2])], [.. rows.Select(row => row[0])]],
                    Read(text.ToString(), "c", "a").Columns);
            }
        }

        double Any() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-9, 9));
        string Spell(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace(".", mark);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private LogTable Read(string text, params string[] columns) =>
        LogReader.Read(_folder.Write("log.csv", text), columns, CommandLine.Options);
}
