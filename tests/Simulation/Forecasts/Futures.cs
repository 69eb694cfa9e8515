using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Forecasts;

/// <summary>Real runs in virtual time under right shift.</summary>
internal static class Futures
{
    public static readonly SearchOptions Options = new() { Clock = new FakeTimeProvider(), Iterations = 1, Threads = 1 };

    public static Shop Varying(string name) => ShopValidator.Validate(BuiltInShops.Load(name).Document! with { Variation = 0.25 });

    public static Run Begin(Shop shop, FailureSettings failures, int seed, Action<RunEvent>? journal = null)
    {
        var setup = new RunSetup(shop, new RunSettings { Algorithm = "right-shift", Seed = seed }, failures);
        return new Run(setup, Planner.Plan(Policies.Named("mrwt"), setup.FirstSearch.Problem, Options).Schedule, journal);
    }

    public static void GoOn(Run run)
    {
        if (run.WantedSearch is { } id)
        {
            run.ConcludeSearch(run.Now, id, Planner.Plan(run.Setup.Policy, run.PrepareSearch().Problem, Options));
        }
        else
        {
            run.Step();
        }
    }

    public static double RealFinish(Run run)
    {
        while (!run.IsFinished)
        {
            GoOn(run);
        }

        return run.Totals.Makespan;
    }
}
