using System.Collections.Concurrent;
using System.Text;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>Writes a run's log on a thread of its own, in whole rows, as soon as the disk takes them.</summary>
internal sealed class RunLogWriter : IDisposable
{
    private const int MaxWaitingRows = 1 << 17;
    private const int BatchCharacters = 1 << 15;

    private readonly GainsFile _file;
    private readonly RunOrders _orders;
    private readonly ExcitationPlan? _excitation;
    private readonly BlockingCollection<RunTick> _waiting;
    private readonly Task _writing;

    /// <param name="write">Takes whole lines and flushes them. Not called for a run that records nothing.</param>
    public RunLogWriter(GainsFile file, RunOrders orders, Action<string> write, ExcitationPlan? excitation = null)
    {
        _file = file;
        _excitation = excitation;
        _orders = orders;
        _waiting = new(MaxWaitingRows);
        _writing = Task.Factory.StartNew(
            () => WriteAll(write), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public long Rows { get; private set; }

    /// <summary>Why the log is not whole, if it is not.</summary>
    public string? Failure { get; private set; }

    public void Add(RunTick tick)
    {
        // Only a virtual board at speed is slowed by this; a pause of a millisecond costs no keep-alive.
        if (_waiting.Count > MaxWaitingRows / 2)
        {
            Thread.Sleep(1);
        }

        if (!_waiting.TryAdd(tick))
        {
            Fail($"The log has fallen {Format.Count(MaxWaitingRows, "row")} behind. Write it to a faster place.");
        }
    }

    /// <summary>Waits until every row is written.</summary>
    public void Finish()
    {
        _waiting.CompleteAdding();
        _writing.GetAwaiter().GetResult();
    }

    public void Dispose() => _waiting.Dispose();

    private static double[] Physical(IEnumerable<int> counts, IReadOnlyList<ScaledSignal> signals) =>
        [.. counts.Select((count, i) => signals[i].Scale.ToValue(count))];

    private static string[] Names(IEnumerable<ScaledSignal> signals) => [.. signals.Select(signal => signal.Name)];

    private void WriteAll(Action<string> write)
    {
        var log = new RunLog(
            Names(_file.Description.Sensors), Names(_file.PlantStates), Names(_file.Description.Inputs),
            _excitation is not null);
        var batch = new StringBuilder();
        using var text = new StringWriter(batch);
        log.WriteHeader(text);
        try
        {
            long rows = 0;
            foreach (RunTick tick in _waiting.GetConsumingEnumerable())
            {
                log.WriteRow(text, RowOf(tick));
                rows++;
                if (_waiting.Count == 0 || batch.Length > BatchCharacters)
                {
                    write(batch.ToString());
                    batch.Clear();
                    Rows = rows;
                }
            }
        }
        catch (Exception exception)
        {
            // Whatever it is, the run must hear of it now, not when it ends.
            Fail($"The log cannot be written: {exception.Message}");
        }
    }

    private void Fail(string cause)
    {
        Failure ??= cause;
        _orders.Stop(RunEndKind.Failed, cause);
    }

    private RunLogRow RowOf(RunTick tick)
    {
        TickReport report = tick.Report;
        Description signals = _file.Description;
        double seconds = tick.Step * (double)_file.Gains.PeriodMicros / 1e6;
        double[] states = Physical(report.States, signals.States);
        return new RunLogRow(seconds, tick.Step, states, Physical(report.Inputs, signals.Inputs))
        {
            Measurements = Physical(report.Readings, signals.Sensors),
            Setpoint = tick.Setpoint,
            Excitation = _excitation is null
                ? []
                : [.. signals.Inputs.Select((input, i) => input.Scale.Step * _excitation.ValueIn(report, i))],
            IsArmed = report.IsArmed,
            IsSaturated = report.Saturation != Saturation.None,
            Fault = report.State == ArmState.Faulted ? string.Join('+', BoardWords.Names(report.LastFault)) : "",
        };
    }
}
