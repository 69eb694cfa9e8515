using System.CommandLine;
using System.CommandLine.Parsing;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>Says what is wrong with a command line, and where to find help.</summary>
internal static class UsageErrors
{
    public static List<string> Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var isRoot = parsed.CommandResult == parsed.RootCommandResult;
        var errors = isRoot && parsed.UnmatchedTokens is [var word, ..]
            ? [UserText.Unknown("command", word, command.Subcommands.Select(known => known.Name))]
            : UnknownOptions(parsed);
        if (errors.Count == 0)
        {
            errors.AddRange(parsed.Errors.Select(Describe).Distinct());
        }

        return errors.Count == 0 ? errors : [.. errors, isRoot ? "see petnma --help" : $"see petnma {command.Name} --help"];
    }

    // The parser takes a misspelt option for a file's name. The server takes settings as options, and judges them itself.
    private static List<string> UnknownOptions(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var words = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value);
        return command.Name == ServeCommand.Name ? [] :
        [
            .. words.Concat(parsed.UnmatchedTokens)
                .Where(word => word is ['-', _, ..] && !File.Exists(word))
                .Select(word => UserText.Unknown("option", word.Split('=')[0], command.Options.Select(option => option.Name))),
        ];
    }

    private static string Describe(ParseError error) =>
        error.SymbolResult is ArgumentResult { Parent: CommandResult, Tokens.Count: 0, Argument: var argument } ? $"{argument.Name} is missing" : error.Message;
}
