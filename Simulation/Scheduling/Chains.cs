using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling;

/// <summary>A problem seen job by job. Only for code that does not support <see cref="ShopFeatures.Branches"/>.</summary>
internal static class Chains
{
    /// <summary>The job's first open operation, or one past its last if none is open.</summary>
    public static int FirstOpen(this Problem problem, int job)
    {
        var first = problem.Shop.LastOperationOf(job) + 1;
        while (first > problem.Shop.FirstOperationOf(job) && problem.IsOpen(first - 1))
        {
            first--;
        }

        return first;
    }

    /// <summary>When the job can start or leave for its first open operation, or when it ends if none is open.</summary>
    public static SimTime JobFreeAt(this Problem problem, int job) => problem.FirstOpen(job) is var first && first <= problem.Shop.LastOperationOf(job)
        ? problem.Start.Workpieces[first].FreeAt
        : problem.Current!.Slots[first - 1].End;
}
