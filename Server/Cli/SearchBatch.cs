using System.Text.Json;
using PetNMA.Shared;
using PetNMA.Simulation.Formats.Exports;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Scheduling.Stochastic;

namespace PetNMA.Server.Cli;

/// <summary>An input that has been read. Its problem is built on the search's own time.</summary>
internal sealed record PendingSearch(string Name, Objective Objective, Func<Objective, Problem> BuildProblem);

/// <summary>Searches one input after another, and prints each plan as soon as it is checked.</summary>
internal static class SearchBatch
{
    public const double DefaultSeconds = 1;

    public static int Run(IReadOnlyList<PendingSearch> searches, SearchChoices choices, Export export, Terminal terminal, CancellationToken cancellation)
    {
        choices.WarnOfIdleAlpha(terminal, searches.Select(search => search.Objective));
        return terminal.Interruptibly(stop => RunAll(searches, choices, export, terminal, stop), cancellation);
    }

    private static int RunAll(IReadOnlyList<PendingSearch> searches, SearchChoices choices, Export export, Terminal terminal, CancellationToken stop)
    {
        var policy = Policies.Named(choices.Algorithm, choices.PolicyOptions);
        if (policy is StochasticPolicy or RightShiftPolicy or PartialPolicy)
        {
            WarmUp.Run(choices.Options.Clock);
        }

        foreach (var (position, search) in searches.Index())
        {
            var title = searches.Count == 1 ? Path.GetFileName(search.Name) : $"{position + 1}/{searches.Count} {Path.GetFileName(search.Name)}";
            var (problem, plan, optimal) = ProgressBar.While(
                terminal, title, bar => TimedSearch.Run(policy, () => search.BuildProblem(search.Objective), choices.Options with { Progress = bar }, stop));
            terminal.Output.Write(choices.Json
                ? JsonSerializer.Serialize(plan, WireJson.Options) + Environment.NewLine
                : (position > 0 ? Environment.NewLine : "") + PlanReport.Of(search.Name, problem.Shop, problem.Objective, plan, optimal));
            export(() => Timesheet.OfPlan(problem.Shop, plan));
            if (stop.IsCancellationRequested)
            {
                var left = searches.Count - position - 1;
                terminal.Say("interrupted: this is the best plan so far" + (left > 0 ? $"; {left} of {searches.Count} inputs were not planned" : ""));
                return left > 0 ? CommandLine.Interrupted : 0;
            }
        }

        return 0;
    }
}
