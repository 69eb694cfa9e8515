using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Runs;

/// <summary>Any valid plan: random machines, a random order, and in a rescheduling now and then idle time for no reason.</summary>
internal sealed class RandomPolicy : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        var (shop, random) = (problem.Shop, new Random((int)options.Seed));
        if (problem.HasResources || shop.Uses(ShopFeatures.Branches))
        {
            return new SearchResult(AnyOrder(problem, random));
        }

        var turns = Enumerable.Range(0, shop.Operations.Length).Where(problem.IsOpen).Select(shop.JobOf).ToArray();
        random.Shuffle(turns);
        var next = Enumerable.Range(0, shop.Jobs.Length).Select(problem.FirstOpen).ToArray();
        int[] order = [.. turns.Select(job => next[job]++)];
        Slot[] wishes =
        [
            .. Enumerable.Range(0, shop.Operations.Length).Select(problem.AlternativesOf).Select((choices, number) => new Slot(
                choices[random.Next(choices.Length)].Machine,
                problem.JobFreeAt(shop.JobOf(number)) + SimTime.FromUnits(random.Next(5) == 0 && random.Next(4) is var idle && problem.Current is not null ? idle : 0),
                End: default)),
        ];
        return new SearchResult(Timetable.Build(problem, order, wishes, keepStarts: true))
        {
            Basis = problem is { Shop.Rules.Variation: > 0, Objective.Stability: 0 } && random.Next(3) == 0 ? PlanBasis.Dispatched : PlanBasis.Exact,
        };
    }

    private static Schedule AnyOrder(Problem problem, Random random)
    {
        var timeline = problem.NewTimeline();
        for (List<int> available = [.. timeline.AvailableAtStart]; available.Count > 0;)
        {
            var operation = available[random.Next(available.Count)];
            var choices = problem.AlternativesOf(operation);
            available.Remove(operation);
            available.AddRange(timeline.Place(operation, timeline.Try(operation, choices[random.Next(choices.Length)])));
        }

        return timeline.Finish();
    }
}
