using System.CommandLine;
using System.CommandLine.Parsing;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>Says what is wrong with a command line.</summary>
internal static class Usage
{
    /// <exception cref="RefusalException">The command line is wrong.</exception>
    public static void Check(ParseResult parsed, string[] args)
    {
        Command command = parsed.CommandResult.Command;
        if (Cause(parsed, command, args) is { } cause)
        {
            string help = command is RootCommand ? "risklqr --help" : $"risklqr {command.Name} --help";
            throw new MalformedInputException($"{cause}\nSee '{help}'.");
        }
    }

    private static string? Cause(ParseResult parsed, Command command, string[] args)
    {
        if (command is RootCommand && parsed.UnmatchedTokens is [[not '-', ..] word, ..])
        {
            return $"There is no command '{word}'."
                + Suggestion.DidYouMean(word, command.Subcommands.Select(known => known.Name));
        }

        // The parser takes a mistyped option, or one that stands where a value is missing, for a file name.
        Token? previous = null;
        foreach (Token token in parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash))
        {
            if (token.Value is ['-', '-', ..] && token.Type == TokenType.Argument && args.Contains(token.Value))
            {
                return NotAValue(token.Value, previous, command);
            }

            if (token.Type == TokenType.Option && previous is not null && WantsValue(command, previous))
            {
                return $"{previous.Value} needs a value before {token.Value}.";
            }

            previous = token;
        }

        return parsed.Errors.Count == 0 ? null : string.Join('\n', parsed.Errors.Select(error => error.Message));
    }

    private static bool WantsValue(Command command, Token token) =>
        token.Type == TokenType.Option && command.Options.Any(option =>
            option.Arity.MinimumNumberOfValues > 0
            && (option.Name == token.Value || option.Aliases.Contains(token.Value)));

    private static string NotAValue(string word, Token? previous, Command command)
    {
        string[] options = [.. command.Options.Select(option => option.Name)];
        return options.Contains(word)
            ? $"{previous?.Value} needs a value before {word}."
            : $"There is no option '{word}'." + Suggestion.DidYouMean(word.Split('=')[0], options);
    }
}
