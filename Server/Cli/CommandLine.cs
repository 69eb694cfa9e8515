using System.CommandLine;
using System.CommandLine.Help;
using PetNMA.Shared;

namespace PetNMA.Server.Cli;

/// <summary>The <c>petnma</c> command: picks the subcommand, and turns refusals into messages and an exit code.</summary>
internal static class CommandLine
{
    public const int BadInput = 2;

    /// <summary>What shells report for a program that Ctrl+C ended.</summary>
    public const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        var parsed = Parse(arguments, terminal);
        try
        {
            if (parsed.Action?.ClearsParseErrors != true && UsageErrors.Of(parsed) is [_, ..] errors)
            {
                throw new RefusalException(errors);
            }

            // Each command decides for itself what Ctrl+C means.
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (RefusalException refusal)
        {
            foreach (var problem in refusal.Problems)
            {
                terminal.Say(problem);
            }

            return BadInput;
        }
    }

    public static ParseResult Parse(string[] arguments, Terminal terminal)
    {
        // A RootCommand would take its name from the assembly.
        var root = new Command("petnma", "Plans a flexible job shop, runs it as a timed Petri net, and reschedules when machines fail.")
        {
            new HelpOption(),
            new VersionOption(),
            ServeCommand.Create(terminal),
            SolveCommand.Create(terminal),
            RescheduleCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            Studies.StudyCommand.Create(terminal),
            CopyStoreCommand.Create(terminal),
            Paper.PaperCommand.Create(terminal),
        };

        var meansServe = arguments switch
        {
            [] => true,
            [['-', ..] first, ..] => !root.Options.Any(option => option.Name == first || option.Aliases.Contains(first)),
            _ => false,
        };

        // Response files are off, since a file's name or a machine's id may begin with @.
        return root.Parse(meansServe ? [ServeCommand.Name, .. arguments] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }
}
