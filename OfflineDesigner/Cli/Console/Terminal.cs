using System.Text;

namespace RiskLqr.Cli;

/// <summary>A command's streams. Results go to Output; messages, progress and live views go to Error.</summary>
/// <param name="IsInteractive">Whether a person is watching Error, so that it may be redrawn.</param>
internal sealed record Terminal(TextReader Input, TextWriter Output, TextWriter Error, bool IsInteractive)
{
    /// <summary>The width of the screen that shows Output, or null when Output goes to a file or a pipe.</summary>
    public int? ScreenWidth { get; init; }

    /// <summary>The standard streams, in UTF-8 whatever the locale. Every write is flushed at once.</summary>
    public static Terminal OfThisProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = utf8;
        }

        return new Terminal(
            new StreamReader(Console.OpenStandardInput(), utf8),
            Writer(Console.OpenStandardOutput()),
            Writer(Console.OpenStandardError()),
            IsInteractive: !Console.IsErrorRedirected)
        {
            ScreenWidth = Console.IsOutputRedirected ? null : Console.WindowWidth is > 0 and int width ? width : 80,
        };

        TextWriter Writer(Stream stream) =>
            TextWriter.Synchronized(new StreamWriter(stream, utf8, bufferSize: 16384) { AutoFlush = true });
    }

    /// <summary>Prints a result, and then its warnings, where they are seen last.</summary>
    public void Show(IView view, bool asJson)
    {
        if (asJson)
        {
            this.WriteJson(view.Write);
        }
        else
        {
            view.Write(this);
        }

        foreach (string warning in view.Warnings)
        {
            Warn(warning);
        }
    }

    public void Warn(string message) => Error.WriteLine("warning: " + FlagHints.Shown(message));
}
