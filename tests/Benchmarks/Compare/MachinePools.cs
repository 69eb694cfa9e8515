using PetNMA.Simulation;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Benchmarks.Compare;

/// <summary>Machines that do the same operations in the same times. Each pool goes by its first machine, the leader.</summary>
internal sealed class MachinePools
{
    private readonly Problem problem;
    private readonly int[] leaderOf;
    private readonly ILookup<int, int> members;

    public MachinePools(Problem problem, List<int> open)
    {
        this.problem = problem;
        var machines = Enumerable.Range(0, problem.Shop.Machines.Length).ToArray();
        var work = open.SelectMany(operation => problem.AlternativesOf(operation), (operation, choice) => (operation, choice))
            .ToLookup(entry => entry.choice.Machine, entry => (entry.operation, entry.choice.Duration));

        // A cumulative constraint sees neither setups and trips nor work that takes no time.
        leaderOf = Array.ConvertAll(machines, machine => problem.Shop.UsesOnly(ShopFeatures.None) && work[machine].All(entry => entry.Duration > SimTime.Zero)
            ? machines.First(other => work[other].SequenceEqual(work[machine]))
            : machine);
        members = machines.ToLookup(LeaderOf);
    }

    public int LeaderOf(int machine) => leaderOf[machine];

    public List<int> MembersOf(int leader) => [.. members[leader]];

    /// <summary>Gives each slot a free machine of its pool, and where it can the one that it had before the fault.</summary>
    /// <param name="order">By start.</param>
    public void Assign(int[] order, Slot[] slots)
    {
        var freeAt = problem.MachineFreeAt.ToArray();
        foreach (var operation in order)
        {
            var (slot, home) = (slots[operation], problem.Previous?.Slots[operation].Machine);
            var machine = members[slot.Machine].MinBy(member => (freeAt[member] > slot.Start, member != home));
            (slots[operation], freeAt[machine]) = (slot with { Machine = machine }, slot.End);
        }
    }
}
