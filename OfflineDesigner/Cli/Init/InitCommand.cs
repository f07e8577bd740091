using System.CommandLine;
using System.Reflection;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>`init`: writes one of the examples, which the tool carries inside itself.</summary>
internal static class InitCommand
{
    private const string Folder = "examples/";
    private const string Extension = ".toml";

    private static Assembly Holder => typeof(InitCommand).Assembly;

    public static Command Create(Terminal terminal)
    {
        var example = new Argument<string?>("EXAMPLE")
        {
            Description = "The example to start from. Leave it out to list them.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var output = new Option<string?>("--out", "-o")
        {
            Description = "The file to write, instead of EXAMPLE.toml. It must not exist yet.",
            HelpName = "FILE",
        };
        Option<bool> json = CommonOptions.Json();
        var command = new Command("init", "Write a commented design file to start from.") { example, output, json };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(example) is { } name)
            {
                Write(terminal, Find(name), parsed.GetValue(output), parsed.GetValue(json));
            }
            else if (parsed.GetValue(output) is null)
            {
                List(terminal, parsed.GetValue(json));
            }
            else
            {
                throw new MalformedInputException($"Name the example to write: {string.Join(", ", Examples())}.");
            }
        });
        return command;
    }

    private static string[] Examples() =>
    [
        .. Holder.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
            .Select(resource => resource[Folder.Length..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    private static string TextOf(string example)
    {
        using var reader = new StreamReader(Holder.GetManifestResourceStream(Folder + example + Extension)!);
        return reader.ReadToEnd();
    }

    private static string Find(string name)
    {
        string[] examples = Examples();
        string bare = name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) ? name[..^Extension.Length] : name;
        return Array.Find(examples, example => example.Equals(bare, StringComparison.OrdinalIgnoreCase))
            ?? throw new MalformedInputException(
                $"There is no example '{name}'.{Suggestion.DidYouMean(bare, examples)} "
                + $"The examples are {string.Join(", ", examples)}.");
    }

    private static string SummaryOf(string example) => TextOf(example).Split('\n')[0].Trim('#', ' ', '\r');

    private static void List(Terminal terminal, bool asJson)
    {
        if (asJson)
        {
            terminal.WriteJson(json => json.WriteObjects("examples", Examples(), example =>
            {
                json.WriteString("name", example);
                json.WriteString("summary", SummaryOf(example));
            }));
            return;
        }

        var table = new TextTable(null, "example", "what it is");
        foreach (string example in Examples())
        {
            table.Add(example, SummaryOf(example));
        }

        table.Write(terminal);
        terminal.Output.WriteLine("Write one with: risklqr init EXAMPLE");
    }

    private static void Write(Terminal terminal, string example, string? path, bool asJson)
    {
        path ??= example + Extension;
        if (File.Exists(path))
        {
            throw new ImpossibleJobException(
                $"{path} exists already and was left as it is. Move it away, or give another name with --out.");
        }

        using OutputFile file = OutputFile.Create(path);
        file.Text.Write(TextOf(example));
        file.Commit(overwrite: false);
        if (asJson)
        {
            terminal.WriteJson(json => json.WriteString("file", path));
            return;
        }

        // Only a plain name is safe to paste into every shell.
        bool isPlain = path[0] != '-'
            && path.All(character => char.IsLetterOrDigit(character) || "./_-".Contains(character));
        terminal.Output.WriteLine($"Wrote {Format.OneLine(path)}. Next: risklqr simulate {(isPlain ? path : "FILE")}");
    }
}
