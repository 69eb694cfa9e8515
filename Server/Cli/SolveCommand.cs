using System.CommandLine;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Cli;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var shops = new Argument<string[]>("SHOP") { Description = Inputs.ShopHelp, Arity = ArgumentArity.OneOrMore };
        var command = new Command("solve", "Print a plan for each shop. Ctrl+C prints the best plan so far.") { shops };
        var flags = new SearchFlags(command, SearchBatch.DefaultSeconds);
        var exportFlag = new ExportFlag(command);
        var shopFlags = new ShopFlags(command, terminal);
        command.SetAction((parsed, cancellation) =>
        {
            var choices = flags.Read(parsed);
            var export = exportFlag.Read(parsed, parsed.GetRequiredValue(shops));
            var searches = Inputs.ReadAll(parsed.GetRequiredValue(shops), name =>
            {
                var shop = shopFlags.Read(parsed, name).Shop;
                return new PendingSearch(name, choices.ObjectiveFor(), objective => Problem.FromStart(new PetriNet(shop, withFailures: false), objective));
            });
            return Task.FromResult(SearchBatch.Run(searches, choices, export, terminal, cancellation));
        });
        return command;
    }
}
