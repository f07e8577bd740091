using RiskLqr.Messages;

namespace RiskLqr.Cli.Tests;

public class ToolTests
{
    [Fact]
    public void The_process_prints_help_when_given_nothing() =>
        Assert.Contains("Usage:", ToolRun.OfProcess(Repository.Root).Succeeded().Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("desing", "Did you mean 'design'?")]
    [InlineData("design", "risklqr design --help")]
    [InlineData("design --jsno a.toml", "Did you mean '--json'?")]
    [InlineData("design a.toml --out", "--out")]
    [InlineData("design a.toml -o --json", "-o needs a value before --json")]
    [InlineData("design --jsno", "Did you mean '--json'?")]
    [InlineData("replay a.rlqr a.csv --column x --jsno", "Did you mean '--json'?")]
    [InlineData("design -- --odd.toml", "--odd.toml does not exist")]
    [InlineData("design a.toml b.toml", "b.toml")]
    public void Wrong_usage_exits_2_and_prints_no_result(string line, string phrase) =>
        Assert.Empty(ToolRun.Of(line.Split(' ')).Refused(2, phrase).Output);

    // The parser's own complaint about any other type names it, as in System.Nullable`1[System.Int32].
    [Fact]
    public void Every_flag_is_parsed_as_text_or_as_a_switch()
    {
        var terminal = new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null, IsInteractive: false);

        Assert.All(
            Tool.Commands(terminal, CancellationToken.None).SelectMany(command => command.Options),
            flag => Assert.Contains(flag.ValueType, (Type[])[typeof(string), typeof(string[]), typeof(bool)]));
    }

    [Theory]
    [InlineData("hil", "--steps", "1.5", "--steps is '1.5'; expected a whole number from 1 to")]
    [InlineData("hil", "--seed", "x", "--seed is 'x'; expected a whole number")]
    [InlineData("sweep", "--points", "1e9", "--points is '1e9'; expected a whole number from 2 to")]
    [InlineData("fit", "--header-line", "two", "--header-line is 'two'; expected a whole number from 0 to")]
    public void A_bad_count_is_refused_in_the_same_words_everywhere(
        string command, string flag, string value, string phrase) =>
        ToolRun.Of(command, Sample.PaperPath, flag, value).Refused(2, phrase);

    [Fact]
    public void A_count_may_have_an_exponent() => Assert.Equal(
        20,
        ToolRun.Of("hil", Sample.PaperPath, "--steps", "2e1", "--json").Succeeded()
            .Json.GetProperty("steps").GetInt32());

    [Fact]
    public void An_unforeseen_exception_is_one_line()
    {
        using var error = new StringWriter();

        int exitCode = Failure.Report(Record.Exception(() => Array.Empty<int>()[0]), error);

        Assert.Equal(1, exitCode);
        Assert.DoesNotContain('\n', error.ToString().TrimEnd());
    }

    [Fact]
    public void A_refusal_from_a_worker_thread_keeps_its_exit_code() =>
        Assert.Equal(2, Failure.Report(new AggregateException(new MalformedInputException("No.")), TextWriter.Null));

    [Fact]
    public void A_broken_pipe_is_quiet()
    {
        using var error = new StringWriter();

        Assert.Equal(0, Failure.Report(new IOException("Broken pipe", OperatingSystem.IsWindows() ? 109 : 32), error));
        Assert.Empty(error.ToString());
    }
}
