using System.Diagnostics;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>
/// One line on Error that shows how far a long run is. It appears only to a person and only after a moment, and is
/// wiped on disposal. Any thread may report, as often as it likes.
/// </summary>
internal sealed class ProgressBar(Terminal terminal, string label) : IProgress<double>, IDisposable
{
    public static readonly TimeSpan ShowsAfter = TimeSpan.FromMilliseconds(400);

    private const int Cells = 24;
    private static readonly TimeSpan RedrawEvery = TimeSpan.FromMilliseconds(100);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _drawing = new();
    private TimeSpan _nextDraw = ShowsAfter;
    private int _drawnLength;

    /// <param name="value">The fraction that is done, from 0 to 1.</param>
    public void Report(double value)
    {
        if (!terminal.IsInteractive || !(value > 0))
        {
            return;
        }

        lock (_drawing)
        {
            TimeSpan elapsed = _clock.Elapsed;
            if (elapsed < _nextDraw)
            {
                return;
            }

            _nextDraw = elapsed + RedrawEvery;
            double done = Math.Min(value, 1);
            string bar = new string('█', (int)(done * Cells)).PadRight(Cells, '░');
            double secondsLeft = Math.Ceiling(elapsed.TotalSeconds * (1 - done) / done);
            Draw($"{bar} {(int)(100 * done),3} %  {secondsLeft:F0} s left");
        }
    }

    /// <summary>Shows the time so far, unless a fraction has been shown.</summary>
    public void ReportWaiting()
    {
        lock (_drawing)
        {
            if (terminal.IsInteractive && _nextDraw == ShowsAfter)
            {
                Draw($"for {_clock.Elapsed.TotalSeconds:F0} s");
            }
        }
    }

    public void Dispose()
    {
        lock (_drawing)
        {
            _nextDraw = TimeSpan.MaxValue;
            if (_drawnLength > 0)
            {
                terminal.Error.Write("\r" + new string(' ', _drawnLength) + "\r");
                _drawnLength = 0;
            }
        }
    }

    private void Draw(string state)
    {
        string line = $"{Format.OneLine(label)} {state}";
        terminal.Error.Write("\r" + line.PadRight(_drawnLength));
        _drawnLength = Math.Max(_drawnLength, line.Length);
    }
}
