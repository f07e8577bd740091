namespace RiskLqr.Formats.Tests;

public sealed class RunLogTests
{
    [Theory]
    [InlineData(FrozenRunLog.Version1, false)]
    [InlineData(FrozenRunLog.Excited, true)]
    public void The_format_is_frozen(string frozen, bool isExcited)
    {
        var log = new RunLog(["range"], ["x", "v"], ["push"], isExcited);
        RunLogRow[] rows =
        [
            new(0, 7, [0.5, 0], [0]) { IsArmed = false },
            new(0.1, 8, [1, 2], [-1]),
            new(0.2, 9, [1.25, 2.5], [-3]) { IsSaturated = true },
            new(3 * 0.1, 10, [1.5, 1.5], [0.1]) { Setpoint = [2, 0] },
            new(0.5, 12, [1e-9, 0.1 + 0.2], [0]) { Setpoint = [2, 0], IsArmed = false, Fault = "LinkLost" },
        ];
        using var text = new StringWriter();

        log.WriteHeader(text);
        Array.ForEach(rows, row => log.WriteRow(
            text, row with { Measurements = [row.States[0]], Excitation = isExcited ? [0.25] : [] }));

        Assert.Equal(frozen, text.ToString());
    }

    [Fact]
    public void Awkward_names_stay_distinct_and_are_no_formulas()
    {
        var log = new RunLog(["x"], ["Time", "=1+1", "x", "a,\"b\"", "input.x"], ["x", "@u\n"]);
        using var folder = new ScratchFolder();
        using var text = new StringWriter();
        log.WriteHeader(text);
        log.WriteRow(text, new RunLogRow(0, 0, [1, 2, 3, 4, 5], [6, 7]) { Measurements = [8] });

        LogTable table = LogReader.Read(
            folder.Write("run.csv", text.ToString()),
            [.. log.States, .. log.Inputs, .. log.Measurements],
            LogOptions.Detect);

        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], table.Columns.Select(column => column[0]));
        Assert.All(log.Header, name => Assert.True(char.IsLetter(name[0])));
        Assert.Distinct(log.Header, StringComparer.OrdinalIgnoreCase);
    }
}
