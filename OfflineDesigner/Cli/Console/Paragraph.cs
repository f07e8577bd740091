using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>Sentences on the terminal's Output, in lines that fit it.</summary>
internal static class Paragraph
{
    private const int LineWidth = 80;

    /// <summary>Breaks lines between words, but never between a number and its sign or unit.</summary>
    public static void WriteParagraph(this Terminal terminal, string text)
    {
        int width = Math.Min(terminal.ScreenWidth ?? LineWidth, LineWidth);
        string rest = Format.OneLine(text).Trim();
        while (rest.Length > width)
        {
            int end = width;
            while (end > 0 && (rest[end] != ' ' || rest[end + 1] is '%' or '×' or '=' || rest[end - 1] is '×' or '='))
            {
                end--;
            }

            if (end == 0)
            {
                break;
            }

            terminal.Output.WriteLine(rest[..end]);
            rest = rest[(end + 1)..];
        }

        terminal.Output.WriteLine(rest);
    }
}
