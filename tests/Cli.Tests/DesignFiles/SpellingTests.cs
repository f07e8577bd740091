using System.Diagnostics;
using System.Text;
using CsCheck;
using RiskLqr.Formats;
using RiskLqr.Identification;

namespace RiskLqr.Cli.Tests;

/// <summary>Different ways to write or save one design give the same result.</summary>
public sealed class SpellingTests : IDisposable
{
    private const string Cart = """
        [plant]
        sample_time = 1.0
        A = [[1.0, 0.5], [0.0, 1.0]]
        B = [[0.0], [1.0]]
        [cost]
        Q = [[2.0, 0.0], [0.0, 2.0]]
        R = [[3.0]]
        [risk]
        mu = 1.0
        [disturbance]
        enters = "input"
        channels = [{ discrete = { values = [0, 4], probabilities = [0.75, 0.25] } }]
        [limits]
        state = [[-50, 50], [-50, 50]]
        input = [[-90, 90]]
        """;

    private const string Channels = "channels = [{ discrete = { values = [0, 4], probabilities = [0.75, 0.25] } }]";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("windows-1252", false, "\r\n")]
    public void The_encoding_and_the_line_ends_change_nothing(string name, bool hasMark, string lineEnd)
    {
        string text = "# Böe, ±5 °C\n" + Sample.Paper.With("\"paper\"", "\"Überflieger – été\"");
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string path = _folder.PathOf("saved.toml");
        File.WriteAllBytes(
            path, [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.Replace("\n", lineEnd))]);

        ToolRun.Of("design", path, "--out", _folder.PathOf("saved.rlqr")).Succeeded();

        Assert.Equal(File.ReadAllBytes(_folder.Gains(text)), File.ReadAllBytes(_folder.PathOf("saved.rlqr")));
    }

    [Theory]
    [InlineData("# Ветер\nname = \"wind\"", "")]
    [InlineData("name = \"Ветер\"", "save it as UTF-8")]
    public void Another_code_page_changes_no_number_and_a_garbled_name_is_shown(string edit, string warning)
    {
        string path = _folder.PathOf("saved.toml");
        File.WriteAllBytes(path, CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(edit + "\n" + Cart));

        ToolRun run = ToolRun.Of("design", path, "--json").Succeeded();

        JsonAssert.Holds(_folder.Design(Cart, "--json").Json.At("K"), run.Json.At("K"), 0);
        Assert.True(warning.Length == 0 ? run.Error.Length == 0 : run.Error.Contains(warning), run.Error);
    }

    [Theory]
    [InlineData("de_DE.UTF-8")]
    [InlineData("tr_TR.ISO-8859-9")]
    public void The_locale_changes_nothing(string locale)
    {
        ProcessStartInfo start = ToolRun.StartInfo(_folder.Root, "design", Sample.PaperPath);
        start.Environment["LC_ALL"] = start.Environment["LANG"] = locale;

        string output = ToolRun.OfProcess(start).Succeeded().Output;

        Assert.All(["-2.10007", "m/s²", "±100"], part => Assert.Contains(part, output));
    }

    [Theory]
    [InlineData("R = [[3.0]]", "R = 3")]
    [InlineData("R = [[3.0]]", "R = [3]")]
    [InlineData("B = [[0.0], [1.0]]", "B = [0, 1]")]
    [InlineData("Q = [[2.0, 0.0], [0.0, 2.0]]", "Q = [2, 2]")]
    [InlineData("Q = [[2.0, 0.0], [0.0, 2.0]]", "Q = 2")]
    [InlineData("[[-50, 50], [-50, 50]]", "50")]
    [InlineData("[[-90, 90]]", "[-90, 90]")]
    [InlineData("[[-90, 90]]", "[90]")]
    [InlineData("\"input\"", "\"Input\"")]
    [InlineData("\"input\"", "[0, 1]")]
    [InlineData("enters = \"input\"\n" + Channels, "atoms = [[0, 0], [0, 4]]\nprobabilities = [0.75, 0.25]")]
    [InlineData(Channels, "[[disturbance.channels]]\ndiscrete.values = [0, 4]\ndiscrete.probabilities = [0.75, 0.25]")]
    [InlineData(Channels, "atoms = [0, 4]\nprobabilities = [0.75, 0.25]")]
    [InlineData(Channels, "samples = 'data\\wind.csv'\ncolumns = [\"gust\"]\nscale = 0.5")]
    [InlineData(Channels, "samples = \"data/wind.csv\"\ncolumns = 2\nscale = [0.5]")]
    public void Short_forms_mean_the_same(string old, string edit)
    {
        Directory.CreateDirectory(_folder.PathOf("data"));
        _folder.Write("data/wind.csv", "time,Gust (m/s)\n1,0\n2,8\n3,0\n4,0\n");

        AssertSameDesign(Cart, Cart.With(old, edit));
    }

    [Theory]
    [InlineData("1,0.5\n0,1\n")]
    [InlineData("   1.0000000e+00   5.0000000e-01\r\n   0.0000000e+00   1.0000000e+00\r\n")]
    [InlineData("# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1 0.5\n 0 1\n\n\n")]
    [InlineData("\uFEFF1;0,5\r\n0;1\r\n")]
    public void A_matrix_may_stand_in_a_file_beside_the_design(string saved)
    {
        _folder.Write("A.txt", saved);

        AssertSameDesign(Cart, Cart.With("[[1.0, 0.5], [0.0, 1.0]]", "\"A.txt\""));
    }

    [Theory]
    [InlineData("", "found 3 columns; expected 1")]
    [InlineData("columns = \"west\"", "'north'")]
    [InlineData("columns = \"east\"\nscale = [1, 2]", "a list of 1")]
    [InlineData("columns = \"east\"\ndecimal = \"colon\"", "point or comma")]
    public void Wrong_samples_are_traced_to_the_design_file(string keys, string phrase)
    {
        _folder.Write("wind.csv", "time,east,north\n1,0,0\n2,8,1\n");

        _folder.Design(Cart.With(Channels, "samples = \"wind.csv\"\n" + keys)).Refused(2, "my.toml, line", phrase);
    }

    [Fact]
    public void Two_hundred_states_are_within_the_limits()
    {
        const int States = 200;
        IEnumerable<string> rows = Enumerable.Range(0, States).Select(i =>
            $"[{string.Join(',', Enumerable.Range(0, States).Select(j => i == j ? "0.5" : "0"))}]");
        string b = string.Join(',', Enumerable.Repeat(1, States));
        string path = _folder.Write(
            "big.toml",
            $"plant = {{ sample_time = 1, A = [{string.Join(',', rows)}], B = [{b}] }}\ncost = {{ Q = 1, R = 1 }}");

        Assert.Equal(States, DesignFile.Load(path).Plant.States);
    }

    [Theory]
    [InlineData("a = ", "[", 100_000, "", "nested more than 16 deep")]
    [InlineData("a = ", "{ b = ", 100_000, "", "nested more than 16 deep")]
    [InlineData("", "a.", 100_000, "b = 1", "nested more than 16 deep")]
    [InlineData("a = [", "0,", TomlReader.MaxListLength + 1, "]", "more than 100,000 items")]
    [InlineData("a = [", "[0,0,0,0,0,0,0,0,0,0],", TomlReader.MaxListLength, "]", "more than 1,000,000 values")]
    [InlineData("#", "x", DesignFile.SizeLimitBytes, "", "larger than the limit of 16 MB")]
    [InlineData("cost = {}\nplant = { sample_time = 1, A = 1, B = [", "1,", 401, "] }", "at most 400 rows and columns")]
    [InlineData(Cart + "\n[estimator]\nnoise = 1\nC = [", "[1, 0],", 401, "]", "at most 400 rows and columns")]
    public void A_file_past_a_limit_is_refused(string start, string part, int times, string end, string phrase) =>
        _folder.Design(new StringBuilder(start).Insert(start.Length, part, times) + end).Refused(2, phrase);

    [Fact]
    public void No_slip_of_the_keyboard_gives_a_fault()
    {
        string[] typed =
            ["", "[", "]", "[[", "{", "}", ",", "\"", "=", ".", "\n", "-", "0", "9", "e99", "e-99", "nan", "#", "\0"];
        Gen.Select(Gen.Int[0, Sample.Robot.Length - 4], Gen.Int[0, 3], Gen.Int[0, typed.Length - 1]).Sample(
            (at, removed, inserted) =>
            {
                ToolRun run = _folder.Design(Sample.Robot.Remove(at, removed).Insert(at, typed[inserted]));
                Assert.True(run.ExitCode == 0 || run.Error.Contains("my.toml"), run.Error);
            },
            seed: "0000000000001",
            iter: 400,
            threads: 1);
    }

    private void AssertSameDesign(string expected, string actual) =>
        JsonAssert.Holds(
            _folder.Design(expected, "--json").Succeeded().Json,
            _folder.Design(actual, "--json").Succeeded().Json,
            1e-12);
}
