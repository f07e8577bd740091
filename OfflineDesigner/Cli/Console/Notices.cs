using System.Collections.Concurrent;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>
/// Messages from threads that must not wait for the terminal. A flood of them is thinned and counted.
/// </summary>
internal sealed class Notices
{
    private const int MaxWaiting = 20;

    private readonly ConcurrentQueue<string> _waiting = new();
    private int _leftOut;

    public void Add(string message)
    {
        if (_waiting.Count < MaxWaiting)
        {
            _waiting.Enqueue(message);
        }
        else
        {
            Interlocked.Increment(ref _leftOut);
        }
    }

    public void WriteTo(TextWriter writer)
    {
        for (int i = 0; i < MaxWaiting && _waiting.TryDequeue(out string? message); i++)
        {
            writer.WriteLine(FlagHints.Shown(message));
        }

        if (Interlocked.Exchange(ref _leftOut, 0) is > 0 and var count)
        {
            writer.WriteLine($"({Format.Count(count, "more message")} left out)");
        }
    }
}
