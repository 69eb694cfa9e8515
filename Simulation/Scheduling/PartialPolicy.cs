using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling;

/// <summary>Searches again for the operations that the disturbance reaches. Every other one keeps its machine and its start.</summary>
internal sealed class PartialPolicy : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        var isHeld = problem.Current is { } current ? Unreached(problem, current) : [];
        var held = isHeld.Count(holds => holds);
        return held == 0 ? MemeticPolicy.Plan(problem, isHeld: null, options, cancellation)
            : held == problem.OpenCount ? new SearchResult(problem.Current!)

            // The best plan around the held operations need not be the best of all.
            : MemeticPolicy.Plan(problem, isHeld, options, cancellation) with { Optimal = false };
    }

    /// <summary>By operation: open, in a job that was not touched, and with its slot and those of all that lead to it unchanged.</summary>
    private static bool[] Unreached(Problem problem, Schedule current)
    {
        var (shop, previous) = (problem.Shop, problem.Previous ?? current);
        var isHeld = new bool[shop.Operations.Length];
        foreach (var operation in shop.Precedence.Order)
        {
            isHeld[operation] = problem.IsOpen(operation) && !problem.TouchedJobs.Contains(shop.JobOf(operation)) && Stays(operation);
            foreach (var link in shop.Precedence.LinksTo(operation))
            {
                isHeld[operation] &= problem.Start.Holds(link) || (link.From >= 0 && isHeld[link.From]);
            }
        }

        return isHeld;

        bool Stays(int operation) => current.Slots[operation] with { SetupLead = default } == previous.Slots[operation] with { SetupLead = default };
    }
}
