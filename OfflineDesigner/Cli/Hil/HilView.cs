using System.Text;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using RiskLqr.BoardLink;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>A hardware-in-the-loop test's results: for people, as JSON and as JUnit XML.</summary>
internal sealed class HilView(string design, BoardClient client, HilResults results) : IView
{
    public HilCase? FirstFailure => results.Cases.Find(each => each.Verdict == CaseResult.Failed);

    public void Write(Terminal terminal)
    {
        string board = client.PortName == PortOption.Virtual ? "a virtual board" : client.PortName;
        terminal.Output.WriteLine(Format.OneLine($"Hardware in the loop: {design} on {board}"));
        DesignView.WriteNote(
            terminal,
            "The board controls a simulated robot, and the PC checks each of its answers. Then each fault in turn must "
            + "make it stop, for the reason at the end of its line.");
        int width = results.Cases.Max(each => each.Name.Length);
        foreach (HilCase each in results.Cases)
        {
            string verdict = each.Verdict == CaseResult.Failed ? "FAILED" : Word(each.Verdict);
            string lead = $"  {verdict,-8} {each.Name.PadRight(width)}  ";
            string nextLine = "\n" + new string(' ', lead.Length);
            terminal.Output.WriteLine(lead + Format.Printable(each.Detail).ReplaceLineEndings(nextLine));
        }

        terminal.Output.WriteLine();
        foreach (string line in RealTimeLines())
        {
            terminal.Output.WriteLine(line);
        }

        terminal.Output.WriteLine(
            $"{Count(CaseResult.Passed)} passed, {Count(CaseResult.Failed)} failed, "
            + $"{Count(CaseResult.Skipped)} skipped. {Format.Count(results.ComparedSteps, "step")} compared, "
            + $"{Format.Count(results.Mismatches, "mismatch", "mismatches")}; "
            + $"{Format.Count(client.Retries, "request")} sent again.");
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteBoolean("passed", results.Passed);
        json.WriteNumber("steps", results.Steps);
        json.WriteNumber("mismatches", results.Mismatches);
        json.WriteNumber("comparedSteps", results.ComparedSteps);
        json.WriteString("port", client.PortName);
        json.WriteNumber("retries", client.Retries);
        json.WriteObjects("cases", results.Cases, each =>
        {
            json.WriteString("name", each.Name);
            json.WriteString("result", Word(each.Verdict));
            json.WriteString("detail", each.Detail);
        });
        if (results.Differences is [var first, ..])
        {
            json.WriteObject("firstDifference", () =>
            {
                json.WriteString("case", first.Case);
                json.WriteNumber("step", first.Step);
                json.WriteString("signal", first.Signal);
                json.WriteNumber("board", first.Board);
                json.WriteNumber("pc", first.Reference);
            });
        }

        if (results.RealTime is { } figures)
        {
            json.WriteObject("realTime", () => Write(json, figures));
        }
    }

    public void WriteJUnit(Stream stream)
    {
        XAttribute[] totals =
        [
            new("tests", results.Cases.Count),
            new("failures", Count(CaseResult.Failed)),
            new("errors", 0),
            new("time", Math.Round(results.Cases.Sum(each => each.Duration.TotalSeconds), 3)),
        ];
        var suite = new XElement(
            "testsuite",
            new XAttribute("name", XmlText($"hil {design}")),
            totals,
            new XAttribute("skipped", Count(CaseResult.Skipped)),
            results.Cases.Select(TestCase),
            new XElement("system-out", string.Join('\n', RealTimeLines())));
        using var writer =
            XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) });
        new XElement("testsuites", totals, suite).Save(writer);
    }

    private static string Word(CaseResult verdict) => verdict.ToString().ToLowerInvariant();

    /// <summary>XML cannot hold control characters or these two, even escaped.</summary>
    private static string XmlText(string text) =>
        Format.Printable(text).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');

    private static string Times(Spread spread) => double.IsNaN(spread.Max) ? "not measured"
        : $"median {StatusView.Duration(spread.Median)}, 99 % {StatusView.Duration(spread.P99)}, "
            + $"worst {StatusView.Duration(spread.Max)}";

    private static void Write(Utf8JsonWriter json, RealTimeFigures figures)
    {
        WriteSpread("latencyMicros", figures.Latency);
        WriteSpread("roundTripMicros", figures.RoundTrip);
        json.WriteNumber("worstTickMicros", figures.WorstTickMicros);
        json.WriteNumber("worstJitterMicros", figures.WorstJitterMicros);
        json.WriteNumber("missedDeadlines", figures.MissedDeadlines);
        json.WriteNumber("lateSteps", figures.LateSteps);
        json.WriteNumber("lostResults", figures.LostResults);
        json.WriteBoolean("virtual", figures.IsVirtual);

        void WriteSpread(string name, Spread spread) => json.WriteObject(name, () =>
        {
            json.WriteReal("median", spread.Median);
            json.WriteReal("p99", spread.P99);
            json.WriteReal("max", spread.Max);
        });
    }

    private int Count(CaseResult verdict) => results.Cases.Count(each => each.Verdict == verdict);

    private XElement TestCase(HilCase each) => new(
        "testcase",
        new XAttribute("classname", XmlText($"hil.{design}")),
        new XAttribute("name", each.Name),
        new XAttribute("time", Math.Round(each.Duration.TotalSeconds, 3)),
        each.Verdict switch
        {
            CaseResult.Failed =>
                new XElement("failure", new XAttribute("message", XmlText(each.Detail)), XmlText(each.Detail)),
            CaseResult.Skipped => new XElement("skipped", new XAttribute("message", XmlText(each.Detail))),
            _ => new XElement("system-out", XmlText(each.Detail)),
        });

    private IEnumerable<string> RealTimeLines() => results.RealTime is not { } figures ? [] :
    [
        "In real time",
        $"  Latency, readings to outputs  {Times(figures.Latency)}",
        $"  Round trip of the link        {Times(figures.RoundTrip)}",
        $"  Worst tick                    {StatusView.Duration(figures.WorstTickMicros)}",
        $"  Worst jitter                  {StatusView.Duration(figures.WorstJitterMicros)}",
        $"  Missed deadlines              {figures.MissedDeadlines}",
        $"  Ticks on old readings         {figures.LateSteps}",
        $"  Results lost                  {figures.LostResults}",
        .. figures.IsVirtual ? [$"  ({StatusView.VirtualTiming})"] : Array.Empty<string>(),
        "",
    ];
}
