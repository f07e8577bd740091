using System.Diagnostics;
using System.Runtime.InteropServices;

namespace RiskLqr.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM and a closed terminal into a cancellation, so that a command can disarm a board and close
/// its files. A later signal ends the process at once, and so does a command that has not stopped in time.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(8);

    /// <summary>
    /// Signals this soon after the first count as that one, because `timeout` sends two and a closed terminal may.
    /// It outlasts the wait for a board to confirm its stop.
    /// </summary>
    private static readonly TimeSpan RepeatWindow = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstSignalAt;

    public Interruption() =>
        _registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal),
        ];

    public CancellationToken Token => _source.Token;

    /// <summary>Runs work that watches no token and leaves nothing behind, and stops waiting when cancelled.</summary>
    public static T Abandonable<T>(Func<T> work, CancellationToken cancellation) =>
        Abandonable(work, bar: null, cancellation);

    /// <param name="bar">Shows that time passes while the work reports no progress of its own.</param>
    public static T Abandonable<T>(Func<T> work, ProgressBar? bar, CancellationToken cancellation)
    {
        const TaskCreationOptions OwnThread = TaskCreationOptions.LongRunning;
        Task<T> task = Task.Factory.StartNew(work, cancellation, OwnThread, TaskScheduler.Default);
        while (!task.Wait(ProgressBar.ShowsAfter, cancellation))
        {
            bar?.ReportWaiting();
        }

        return task.Result;
    }

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in _registrations)
        {
            registration.Dispose();
        }

        _source.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref _firstSignalAt, Stopwatch.GetTimestamp(), 0);
        context.Cancel = Stopwatch.GetElapsedTime(_firstSignalAt) < RepeatWindow;
        _source.Cancel();
        Task.Delay(TimeToStop).ContinueWith(_ => Environment.Exit(Failure.Interrupted), TaskScheduler.Default);
    }
}
