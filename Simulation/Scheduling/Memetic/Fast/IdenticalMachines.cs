using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>Finds the machines that can stand in for each other: the same work at the same speed, at one site, with no setups.</summary>
internal static class IdenticalMachines
{
    /// <summary>The lanes of a vector. More twins than this make several pools.</summary>
    public const int MaxSize = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[][] Of(FlatProblem problem)
    {
        // Each operation splits the groups so far: a machine stays with the first of its group that takes just as long.
        var (groups, groupCount) = (new int[problem.MachineCount], 1);
        var splits = new Dictionary<(int Group, long Duration), int>();
        for (var operation = 0; operation < problem.Count; operation++, splits.Clear())
        {
            foreach (var (machine, duration) in problem.Modes.AsSpan(problem.FirstMode[operation]..problem.FirstMode[operation + 1]))
            {
                groups[machine] = splits.TryAdd((groups[machine], duration), groupCount) ? groupCount++ : splits[(groups[machine], duration)];
            }
        }

        var shop = problem.Source.Shop;
        return
        [
            .. Enumerable.Range(0, groups.Length)
                .GroupBy(machine => (groups[machine], IsLoner(machine) ? machine : -1, shop.Rules.Transport is null ? null : shop.Machines[machine].Station))
                .SelectMany(twins => twins.Chunk(MaxSize)),
        ];

        bool IsLoner(int machine) => shop.Machines[machine].Setups is not null || (shop.Rules.Transport is not null && shop.Machines[machine].Station is null);
    }
}
