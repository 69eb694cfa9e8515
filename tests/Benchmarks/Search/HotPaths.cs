using BenchmarkDotNet.Attributes;
using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;

namespace PetNMA.Benchmarks.Search;

/// <summary>Each gives the steps that it took. A quota allocates its result, so the steps' share is what a longer one adds.</summary>
[MemoryDiagnoser]
public class HotPaths
{
    private static readonly ShopRecipe Recipe = new(ShopFamily.Flexible, 30, 10);
    private static readonly LoneSearch Tabu = new(Recipe, ObjectiveKind.Makespan);
    private static readonly LoneSearch Annealer = new(Recipe, ObjectiveKind.Twt);
    private static readonly Problem Problem = GeneratedShops.FromStart(Recipe, ObjectiveKind.Makespan);
    private static readonly Schedule Plan = Planner.Plan(Policies.Named("spt"), Problem, Searches.Within(1)).Schedule;

    private readonly Marking initial = Problem.ToMarking();
    private readonly Marking marking = Problem.ToMarking();

    public int Length { get; init; } = 1;

    [Benchmark(Description = "Tabu step")]
    public long TabuSteps() => Tabu.Run(Length * 1e6);

    [Benchmark(Description = "Annealing step")]
    public long AnnealingSteps() => Annealer.Run(Length * 1e6);

    [Benchmark(Description = "Net firing")]
    public long FirePlan()
    {
        for (var pass = 0; pass < Length; pass++)
        {
            marking.CopyFrom(initial);
            foreach (var operation in Plan.Order)
            {
                var slot = Plan.Slots[operation];
                var start = marking.Net.Start(operation, slot.Machine);
                marking.Fire(start, slot.Start);
                marking.Fire(PetriNet.EndOf(start), slot.End);
            }
        }

        return 2L * Length * Plan.Order.Length;
    }
}
