using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Paper;
using static System.FormattableString;

namespace PetNMA.Server.Searches;

/// <summary>Virtual time waits for a search at every fault, and for all the generations of the paper's method, so both are bounded.</summary>
internal static class SearchLimit
{
    private const double MostPlacings = 2e9;

    public static void Require(RunSetup setup)
    {
        if (setup.Clock.Mode == ClockMode.Virtual)
        {
            FaultLimit.Require(setup.Shop, setup.Failures);
        }

        if (setup is { Clock.Mode: ClockMode.Virtual, Policy: PaperPolicy paper, Settings.Parameters.Count: > 0 }
            && paper.SettingsFor(setup.FirstSearch.Problem, new SearchOptions { Clock = TimeProvider.System }) is var asked
            && (double)asked.Generations * asked.Population * setup.Shop.Operations.Length > MostPlacings)
        {
            throw new RefusalException(Refusal.TooLarge, Invariant(
                $"parameters: {asked.Generations} generations x {asked.Population} population x {setup.Shop.Operations.Length} operations is over the limit of {MostPlacings:N0} for a search in virtual time"));
        }
    }
}
