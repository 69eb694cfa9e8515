using System.Collections.Immutable;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs;

/// <summary>Reads the remaining problem off the floor, by what is expected and never by what will really happen.</summary>
internal static class FloorProblem
{
    /// <summary>Its current plan is the given one, with the expected ends of work under way, right-shifted.</summary>
    public static Problem Of(Floor floor, Schedule plan, Objective objective, ImmutableDictionary<int, int> pins, SimTime now)
    {
        var (shop, marking) = (floor.Shop, floor.Marking);
        var (machineFreeAt, family) = (new SimTime[shop.Machines.Length], new int[shop.Machines.Length]);
        for (var machine = 0; machine < machineFreeAt.Length; machine++)
        {
            var post = floor[machine];
            family[machine] = post.Duty == Duty.Setup ? marking.FamilyInSetup(machine) : marking.FamilyOf(machine);
            machineFreeAt[machine] = post.Operation != Floor.None ? floor.ExpectedEndOfOperation(machine, now) : post.Duty == Duty.Free ? now : post.ExpectedEnd;
            plan = post.Operation == Floor.None ? plan : plan.WithEnd(post.Operation, machineFreeAt[machine]);
        }

        var (jobFreeAt, jobAt) = (new SimTime[shop.Jobs.Length], new int[shop.Jobs.Length]);
        for (var job = 0; job < jobFreeAt.Length; job++)
        {
            var (firstOpen, arrival) = (floor.FirstOpen[job], floor.ArrivalOf(job));
            var free = arrival != SimTime.Never ? arrival : firstOpen > shop.FirstOperationOf(job) ? plan.Slots[firstOpen - 1].End : shop.Jobs[job].Release;
            (jobFreeAt[job], jobAt[job]) = (firstOpen > shop.LastOperationOf(job) ? free : SimTime.Max(free, now), marking.JobAt(job));
        }

        var problem = new Problem
        {
            Net = floor.Net,
            Objective = objective,
            FirstOpen = [.. floor.FirstOpen],
            JobFreeAt = [.. jobFreeAt],
            JobAt = [.. jobAt],
            MachineFreeAt = [.. machineFreeAt],
            MachineFamily = [.. family],
            Pins = pins,
        };
        return problem.StartingFrom(plan);
    }
}
