using System.CommandLine;

namespace PetNMA.Server.Cli;

internal static class RescheduleCommand
{
    public static Command Create(Terminal terminal)
    {
        var cases = new Argument<string[]>("CASE") { Description = "A JSON file with a shop, its plan and a fault.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("reschedule", "Print a repaired plan for each case. Ctrl+C prints the best plan so far.") { cases };
        var flags = new SearchFlags(command, SearchBatch.DefaultSeconds);
        var exportFlag = new ExportFlag(command);
        command.SetAction((parsed, cancellation) =>
        {
            var choices = flags.Read(parsed);
            var export = exportFlag.Read(parsed, parsed.GetRequiredValue(cases));
            var searches = Inputs.ReadAll(parsed.GetRequiredValue(cases), path =>
            {
                var upset = Inputs.ReadCase(path);
                return new PendingSearch(path, choices.ObjectiveFor(upset.Objective is { } own ? [own, .. upset.TieBreakers] : null), upset.ToProblem);
            });
            return Task.FromResult(SearchBatch.Run(searches, choices, export, terminal, cancellation));
        });
        return command;
    }
}
