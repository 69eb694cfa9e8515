using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Objectives;

/// <summary>All that an objective can judge a plan by. Figures are summed in ticks, and a late job counts as its weight in units.</summary>
internal record struct Figures(double Makespan, double Tardiness, double LateJobs, double Flow, double Setup)
{
    /// <summary>Rounded, so that equal plans compare equal whatever the order of the sum.</summary>
    public readonly Figures InUnits() => new(Units(Makespan), Units(Tardiness), Units(LateJobs), Units(Flow), Units(Setup));

    /// <param name="order">Of the whole plan; or empty, to leave the setups out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Figures Of(Shop shop, ReadOnlySpan<Slot> slots, ReadOnlySpan<int> order)
    {
        var figures = default(Figures);
        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            figures.Add(shop.Jobs[job], Schedule.EndOf(shop, slots, job));
        }

        // A slot forgets a setup that was under way at a disturbance, so the setups are read from the order.
        Span<int> family = stackalloc int[order.IsEmpty ? 0 : shop.Machines.Length];
        for (var machine = 0; machine < family.Length; machine++)
        {
            family[machine] = shop.Machines[machine].Family;
        }

        foreach (var operation in order)
        {
            var machine = slots[operation].Machine;
            (figures.Setup, family[machine]) = (figures.Setup + shop.SetupTime(machine, family[machine], operation).Ticks, shop.Operations[operation].Family);
        }

        return figures;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Job job, SimTime end)
    {
        (Makespan, Flow) = (end.Ticks > Makespan ? end.Ticks : Makespan, Flow + (end - job.Release).Ticks);
        if (job.Due is { } due && end > due)
        {
            (Tardiness, LateJobs) = (Tardiness + (job.Weight * (end - due).Ticks), LateJobs + (job.Weight * SimTime.TicksPerUnit));
        }
    }

    private static double Units(double ticks) => Math.Round(ticks / SimTime.TicksPerUnit, 6);
}
