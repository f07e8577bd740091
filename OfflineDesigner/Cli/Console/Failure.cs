using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>The one place where an exception becomes a message and an exit code.</summary>
internal static class Failure
{
    /// <summary>What shells report for a program that Ctrl-C ended.</summary>
    public const int Interrupted = 130;

    public static int Report(Exception exception, TextWriter error)
    {
        (int exitCode, string? message) = Classify(exception);
        try
        {
            if (message is not null)
            {
                error.WriteLine("error: " + FlagHints.Shown(message));
            }
        }
        catch (IOException)
        {
            // Nobody is listening; the exit code still tells.
        }

        return exitCode;
    }

    private static (int ExitCode, string? Message) Classify(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } first } => Classify(first),
        ImpossibleJobException => (1, exception.Message),
        MalformedInputException => (2, exception.Message),
        OperationCanceledException => (Interrupted, "Interrupted."),
        IOException io when IsBrokenPipe(io) => (0, null),
        FileNotFoundException or DirectoryNotFoundException => (2, exception.Message),
        IOException or UnauthorizedAccessException or TimeoutException => (1, exception.Message),
        OutOfMemoryException => (1, "Out of memory. Try a smaller problem."),
        _ => (1, $"{exception.Message} ({exception.GetType().Name}; this is a fault in risklqr, please report it)"),
    };

    // EPIPE on Unix; ERROR_BROKEN_PIPE and ERROR_NO_DATA on Windows.
    private static bool IsBrokenPipe(IOException exception) =>
        OperatingSystem.IsWindows() ? (exception.HResult & 0xFFFF) is 109 or 232 : exception.HResult == 32;
}
