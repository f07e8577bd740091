using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace RiskLqr.Formats;

/// <summary>Edits a valid design file's text, and leaves its comments, order and layout as they are.</summary>
internal static class DesignText
{
    public const string FittedMemory = "memory = \"fit\"";

    private const string Table = "disturbance";
    private const string Enters = "enters";

    /// <summary>Text as a TOML string.</summary>
    public static string Quote(string text) => "\"" + string.Concat(text.Select(character => character switch
    {
        '"' or '\\' => $"\\{character}",
        _ when char.IsControl(character) => $"\\u{(int)character:X4}",
        _ => $"{character}",
    })) + "\"";

    /// <param name="replace">A string value's replacement, or null to keep it.</param>
    public static string ReplaceStrings(string text, Func<string, string?> replace)
    {
        DocumentSyntax document = SyntaxParser.Parse(text, validate: false);
        foreach (StringValueSyntax value in document.Descendants().OfType<StringValueSyntax>())
        {
            if (replace(value.Value ?? "") is { } replacement)
            {
                value.Token!.Text = Quote(replacement);
            }
        }

        return document.ToString();
    }

    /// <summary>Gives some of the [parameters] new values. A comment behind one keeps its column if it can.</summary>
    public static string ReplaceParameters(string text, IReadOnlyDictionary<string, string> values)
    {
        DocumentSyntax document = SyntaxParser.Parse(text, validate: false);
        foreach (KeyValueSyntax pair in document.Descendants().OfType<KeyValueSyntax>().Distinct()
            .OrderByDescending(pair => pair.Span.Start.Offset))
        {
            if (FullName(pair) is ["parameters", var name] && values.TryGetValue(name, out string? value))
            {
                SourceSpan[] spans = SpansOf(pair.Value!);
                (int start, int end) = (spans.Min(span => span.Start.Offset), spans.Max(span => span.End.Offset) + 1);
                string rest = text[end..].TrimStart(' ');
                int gap = text.Length - end - rest.Length;
                int room = gap > 1 && rest.StartsWith('#') ? Math.Max(1, gap + end - start - value.Length) : gap;
                text = text[..start] + value + new string(' ', room) + rest;
            }
        }

        return text;
    }

    /// <summary>
    /// Turns the old distribution of the disturbance into comments, and adds the lines of the new one.
    /// </summary>
    public static string ReplaceDisturbance(string text, bool keepsEnters, IEnumerable<string> newLines)
    {
        DocumentSyntax document = SyntaxParser.Parse(text, validate: false);
        List<string> lines = [.. text.TrimEnd('\n').Split('\n')];
        TableSyntaxBase? own = document.Tables.FirstOrDefault(table => Parts(table.Name!) is [Table]);
        List<SyntaxNode> old = [.. document.KeyValues.Where(pair => Parts(pair.Key!)[0] == Table)];
        foreach (TableSyntaxBase table in document.Tables.Where(table => Parts(table.Name!)[0] == Table))
        {
            old.AddRange(table == own
                ? table.Items.Where(pair => !keepsEnters || Parts(pair.Key!)[0] != Enters)
                : keepsEnters && Parts(table.Name!)[1] == Enters ? [] : [table.Name!, .. table.Items]);
        }

        foreach (int line in old.SelectMany(LinesOf))
        {
            lines[line] = $"# {lines[line]}".TrimEnd();
        }

        if (own is not null)
        {
            lines.InsertRange(LinesOf(own.Items.LastOrDefault() ?? (SyntaxNode)own.Name!).Last() + 1, newLines);
        }
        else
        {
            // The table was written inline or with dotted keys, and 'enters' went into the comments with the rest.
            IEnumerable<string> enters =
                from pair in old.SelectMany(node => node.Descendants().Append(node)).OfType<KeyValueSyntax>().Distinct()
                where keepsEnters && Parts(pair.Key!)[^1] == Enters
                select $"{Enters} = {pair.Value!.ToString().Trim()}";
            lines.AddRange(["", $"[{Table}]", .. enters, .. newLines]);
        }

        return string.Join('\n', lines) + "\n";
    }

    private static string[] Parts(KeySyntax key) =>
    [
        .. key.DotKeys.Select(item => item.Key).Prepend(key.Key).Select(part =>
            (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? ""),
    ];

    private static string[] FullName(SyntaxNode? node) => node switch
    {
        null => [],
        KeyValueSyntax pair => [.. FullName(pair.Parent), .. Parts(pair.Key!)],
        TableSyntaxBase table => Parts(table.Name!),
        _ => FullName(node.Parent),
    };

    private static SourceSpan[] SpansOf(SyntaxNode node) =>
    [
        .. node.Tokens(includeCommentsAndWhitespaces: false).OfType<SyntaxToken>()
            .Where(token => token.TokenKind is not (TokenKind.NewLine or TokenKind.Eof))
            .Select(token => token.Span),
    ];

    private static IEnumerable<int> LinesOf(SyntaxNode node)
    {
        SourceSpan[] spans = SpansOf(node);
        int first = spans.Min(span => span.Start.Line);
        return Enumerable.Range(first, spans.Max(span => span.End.Line) - first + 1);
    }
}
