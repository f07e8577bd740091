using System.Diagnostics;
using RiskLqr.BoardLink;
using RiskLqr.Compiler;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>
/// Shows a run on Error, from a thread of its own. On a screen it is a panel over the top rows, with messages and
/// typed lines below; it sets no mode of the terminal, so a killed run leaves none behind. Elsewhere it is a line
/// each second.
/// </summary>
internal sealed class LiveView : IDisposable
{
    private const string SaveCursor = "\e7", RestoreCursor = "\e8", Home = "\e[H", ClearRest = "\e[K";
    private const string Keys = "Ctrl-C disarms. Type: stop | disarm | setpoint NAME=VALUE";
    private static readonly TimeSpan RedrawEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LineEvery = TimeSpan.FromSeconds(1);

    private readonly TextWriter _error;
    private readonly RunSession _session;
    private readonly Notices _notices;
    private readonly ManualResetEventSlim _ending = new();
    private readonly Task _showing;

    public LiveView(TextWriter error, bool mayRedraw, RunSession session, Notices notices)
    {
        _error = error;
        _session = session;
        _notices = notices;
        _showing = Task.Factory.StartNew(
            () => Show(mayRedraw && Escapes.TryEnable()),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    /// <summary>
    /// The panel's lines, none wider than the screen and together no higher than <paramref name="height"/>.
    /// </summary>
    public static string[] Panel(string heading, GainsFile file, RunTick? tick, int width, int height)
    {
        List<(string Name, string Value)> signals = [.. Signals(file, tick)];
        int nameWidth = signals.Max(signal => signal.Name.Length);
        int valueWidth = 22 + file.Description.States.Concat(file.Description.Inputs).Max(signal => signal.Unit.Length);
        int columns = Math.Max(1, width / (nameWidth + valueWidth + 4));
        IEnumerable<string> rows = signals
            .Select(signal => $"  {signal.Name.PadRight(nameWidth)} {signal.Value.PadRight(valueWidth)} ")
            .Chunk(columns)
            .Select(cells => string.Concat(cells).TrimEnd());
        string[] lines = [heading, .. rows.Take(Math.Max(0, height - 3)), Keys, new string('─', width)];
        return [.. lines.Select(line => Format.OneLine(line[..Math.Min(line.Length, width)]))];
    }

    public void Dispose()
    {
        _ending.Set();
        _showing.GetAwaiter().GetResult();
        _ending.Dispose();
    }

    private static IEnumerable<(string Name, string Value)> Signals(GainsFile file, RunTick? tick)
    {
        string Value(ScaledSignal signal, int? counts) =>
            $"{(counts is { } known ? Format.Number(signal.Scale.ToValue(known), 4) : "…"),10} {signal.Unit}";

        return file.PlantStates
            .Select((state, i) => (state.Name, Value(state, tick?.Report.States[i])
                + (tick?.Setpoint[i] is { } aim and not 0 ? $" → {Format.Number(aim, 4)}" : "")))
            .Concat(file.Description.Inputs.Select((input, i) => (input.Name, Value(input, tick?.Report.Inputs[i]))));
    }

    private static (int Width, int Height) ScreenSize() =>
        (Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79, Console.WindowHeight > 0 ? Console.WindowHeight : 24);

    private void Show(bool redraws)
    {
        try
        {
            if (redraws)
            {
                // Scrolls what is on the screen away instead of erasing it.
                int height = ScreenSize().Height;
                _error.Write(new string('\n', height) + Home + string.Concat(Enumerable.Repeat("\n", Panel().Length)));
            }

            long lineAt = Stopwatch.GetTimestamp();
            for (bool isLast = false; !isLast;)
            {
                isLast = _ending.Wait(RedrawEvery);
                WatchOutputs();
                _notices.WriteTo(_error);
                if (redraws)
                {
                    string panel = string.Join(ClearRest + "\r\n", Panel()) + ClearRest;
                    _error.Write(SaveCursor + Home + panel + RestoreCursor);
                }
                else if (!isLast && Stopwatch.GetElapsedTime(lineAt) >= LineEvery && _session.Latest is { } tick)
                {
                    lineAt = Stopwatch.GetTimestamp();
                    IEnumerable<string> values =
                        Signals(_session.File, tick).Select(each => $"{each.Name} {each.Value.Trim()}");
                    _error.WriteLine(Format.OneLine($"{Heading()} | {string.Join(", ", values)}"));
                }
            }
        }
        catch (Exception exception)
        {
            // Whatever it is, nobody can see the robot's state any more.
            _session.Orders.Stop(RunEndKind.Failed, $"The live view has failed: {exception.Message}");
        }
    }

    private void WatchOutputs()
    {
        if (Posix.HasHungUp(1) || Posix.HasHungUp(2))
        {
            _session.Orders.Stop(RunEndKind.Finished, "The run has ended because its output was closed.");
        }
    }

    private string[] Panel()
    {
        (int width, int height) = ScreenSize();
        return Panel(Heading(), _session.File, _session.Latest, width, height * 2 / 3);
    }

    private string Heading()
    {
        BoardStatus status = _session.Status;
        TickReport? report = _session.Latest?.Report;
        bool isCurrent = report is not null && !_ending.IsSet;
        (ArmState state, Reasons fault) =
            isCurrent ? (report!.State, report.LastFault) : (status.State, status.LastFault);
        string[] parts =
        [
            $"{_session.File.Description.Name} {BoardWords.Of(state, fault).ToUpperInvariant()}",
            _session.IsOutOfTouch ? "NO ANSWER: this is old" : "",
            FormattableString.Invariant($"{_session.Steps * _session.File.SampleTime:F1} s"),
            _ending.IsSet && report is not null ? "ended; below is its last tick" : "",
            isCurrent && report!.IsArmed && report.Saturation != Saturation.None ? "saturated" : "",
            state == ArmState.Disarmed ? BoardWords.List(status.Blockers) : "",
            status[StatusField.Overruns] == 0 ? "" : Format.Count(status[StatusField.Overruns], "overrun"),
        ];
        return string.Join(" | ", parts.Where(part => part.Length > 0));
    }
}
