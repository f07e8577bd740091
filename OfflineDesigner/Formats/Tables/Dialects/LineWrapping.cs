using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Takes off what a serial monitor or a print statement has put around the cells of each line.</summary>
internal static partial class LineWrapping
{
    private const string Stamp = @"(\d+[-/.]\d+[-/.]\d+[ T])?\d+:\d\d:\d\d([.,:]\d+)?";
    private const string Numbers = @"[-+.\d][-+.\deE ]*,[-+.\deE, ]*";

    /// <summary>What to do to each line of a file that begins with these; null if nothing.</summary>
    /// <exception cref="MalformedInputException">The file is JSON.</exception>
    public static Func<string, string>? For(IReadOnlyList<string> head, string path)
    {
        // Where spaces part the cells, a stamp in brackets is a cell like any other.
        bool bracketSticks = head.Any(line =>
            BracketStamp().Match(line) is { Success: true } stamp && line.AsSpan(stamp.Length).ContainsAny(",;|"));
        string Unstamped(string line) => (bracketSticks ? BracketStamp() : ArrowStamp()).Replace(line, "");
        string Unwrapped(string line) => BareVector().Replace(WholeList().Replace(Unstamped(line), "$1"), "\"$0\"");

        return IsJson(string.Join('\n', head.Select(Unstamped))) && !head.Take(2).All(IsListOnItsOwnLine)
            ? throw new MalformedInputException(
                $"{path} is JSON, which is not read. Write the numbers as CSV, with a row for each sample.")
            : head.Any(line => Unwrapped(line) != line) ? Unwrapped : null;

        bool IsListOnItsOwnLine(string line) => head.Count > 1 && WholeList().IsMatch(Unstamped(line));
    }

    private static bool IsJson(string text)
    {
        if (text.AsSpan().TrimStart() is not ['{' or '[', ..])
        {
            return false;
        }

        // The text may end anywhere, and Python writes numbers that JSON does not have.
        byte[] bytes = Encoding.UTF8.GetBytes(text.Replace("NaN", "0").Replace("Infinity", "0"));
        var state = new JsonReaderState(new() { AllowMultipleValues = true, AllowTrailingCommas = true });
        var reader = new Utf8JsonReader(bytes, isFinalBlock: false, state);
        try
        {
            while (reader.Read())
            {
                if (reader is { CurrentDepth: 0, TokenType: JsonTokenType.Number or JsonTokenType.String })
                {
                    return false;
                }
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    [GeneratedRegex($@"^\s*\[?{Stamp}\]? *(->|>|<-|→) ?")]
    private static partial Regex ArrowStamp();

    [GeneratedRegex($@"^\s*\[{Stamp}\] *(->|>|<-|→| ) ?")]
    private static partial Regex BracketStamp();

    [GeneratedRegex($@"^\s*[\[(]\s*({Numbers})[\])]\s*$")]
    private static partial Regex WholeList();

    [GeneratedRegex($@"(?<=(^|[,;\t])\s*)\[\s*{Numbers}\](?=\s*($|[,;\t]))")]
    private static partial Regex BareVector();
}
