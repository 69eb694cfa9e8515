using System.Runtime.CompilerServices;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling;

/// <summary>The one door to the policies: no plan leaves it before the net has fired it, unless a cancelled search just hands its start back.</summary>
internal static class Planner
{
    public static SearchResult Plan(IPolicy policy, Problem problem, SearchOptions options, CancellationToken cancellation = default)
    {
        var began = options.Clock.GetTimestamp();
        var result = policy.Plan(problem, options, cancellation);
        if (!cancellation.IsCancellationRequested || !ReferenceEquals(result.Schedule, problem.Current))
        {
            FireThroughNet(problem, result.Schedule);
        }

        return result with { Elapsed = options.Clock.GetElapsedTime(began) };
    }

    /// <summary>Throws unless the net can fire every open operation at its planned times, and ends with all jobs complete.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FireThroughNet(Problem problem, Schedule schedule)
    {
        var (net, shop) = (problem.Net, problem.Shop);
        var marking = net.HasResources || problem.HasResources ? null : problem.ToMarking();
        foreach (var operation in schedule.Order)
        {
            ref readonly var slot = ref schedule.Slots.ItemRef(operation);
            if (!problem.IsOpen(operation))
            {
                Require(slot == problem.Current?.Slots[operation], problem, operation, "was fixed, and has moved");
                continue;
            }

            var start = net.Start(operation, slot.Machine);
            Require(start >= 0, problem, operation, "is on a machine that cannot do it");
            var keepsPin = problem.Pins.IsEmpty || problem.Pins.GetValueOrDefault(operation, slot.Machine) == slot.Machine;
            Require(keepsPin, problem, operation, "has left the machine that it is pinned to");
            if (marking is null)
            {
                continue;
            }

            if (!shop.UsesOnly(ShopFeatures.Branches))
            {
                Prepare(marking, operation, slot);
            }

            marking.Fire(start, slot.Start);
            Require(marking.EnabledFrom(PetriNet.EndOf(start)) == slot.End, problem, operation, "has the wrong length");
            marking.Fire(PetriNet.EndOf(start), slot.End);
        }

        marking ??= FiringInTime.Fire(problem, schedule);
        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            Require(marking.IsComplete(job), problem, shop.LastOperationOf(job), "is never done");
        }
    }

    /// <summary>Fires the trips and the setup that come before an operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Prepare(Marking marking, int operation, Slot slot)
    {
        marking.FireTrips(operation, slot.Machine);
        if (marking.SetupNeeded(operation, slot.Machine) > SimTime.Zero)
        {
            marking.TurnShiftTo(slot.Machine, slot.SetupStart);
            marking.FireEnd(marking.FireSetup(operation, slot.Machine, slot.SetupStart));
        }

        marking.TurnShiftTo(slot.Machine, slot.Start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require(bool holds, Problem problem, int operation, string otherwise)
    {
        if (!holds)
        {
            throw Invalid(problem.Shop, operation, otherwise);
        }
    }

    private static InvalidOperationException Invalid(Shop shop, int operation, string fault) =>
        new($"Invalid plan: {shop.Jobs[shop.JobOf(operation)].Id}[{shop.IndexOf(operation)}] {fault}.");
}
