using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling;

/// <summary>
/// What is left to plan, and when each job and machine is free for it. Every disturbance becomes one of these, and
/// so does the first schedule. Operations that are not open are fixed where <see cref="Current"/> has them.
/// </summary>
internal sealed record Problem
{
    public required PetriNet Net { get; init; }

    public required Objective Objective { get; init; }

    /// <summary>By job: the number of its first open operation, or one past its last if none is open.</summary>
    public required ImmutableArray<int> FirstOpen { get; init; }

    /// <summary>By job: when its first open operation may start, or when the job ends if none is open.</summary>
    public required ImmutableArray<SimTime> JobFreeAt { get; init; }

    public required ImmutableArray<SimTime> MachineFreeAt { get; init; }

    /// <summary>A valid plan of this problem to start from; null for the first schedule. No policy that searches returns worse.</summary>
    public Schedule? Current { get; init; }

    /// <summary>The plan before the disturbance, which may no longer be valid. Changes are counted against it.</summary>
    public Schedule? Previous { get; init; }

    public Shop Shop => Net.Shop;

    public int OpenCount => FirstOpen.Select((first, job) => Shop.LastOperationOf(job) + 1 - first).Sum();

    public static Problem FromStart(PetriNet net, Objective objective) => new()
    {
        Net = net,
        Objective = objective,
        FirstOpen = [.. Enumerable.Range(0, net.Shop.Jobs.Length).Select(net.Shop.FirstOperationOf)],
        JobFreeAt = [.. net.Shop.Jobs.Select(job => job.Release)],
        MachineFreeAt = [.. new SimTime[net.Shop.Machines.Length]],
    };

    /// <summary>The rest of a plan from <paramref name="now"/> on, with the plan right-shifted as its start.</summary>
    /// <param name="machineUpAt">By machine: the end of its repair, or any earlier time if it is up.</param>
    public static Problem Remaining(
        PetriNet net, Objective objective, Schedule plan, SimTime now, ReadOnlySpan<int> firstOpen, ReadOnlySpan<SimTime> machineUpAt)
    {
        var shop = net.Shop;
        var jobFreeAt = new SimTime[shop.Jobs.Length];
        var machineFreeAt = new SimTime[shop.Machines.Length];
        for (var machine = 0; machine < machineFreeAt.Length; machine++)
        {
            machineFreeAt[machine] = SimTime.Max(now, machineUpAt[machine]);
        }

        for (var job = 0; job < jobFreeAt.Length; job++)
        {
            var free = shop.Jobs[job].Release;
            for (var operation = shop.FirstOperationOf(job); operation < firstOpen[job]; operation++)
            {
                var slot = plan.Slots[operation];
                free = slot.End;
                machineFreeAt[slot.Machine] = SimTime.Max(machineFreeAt[slot.Machine], slot.End);
            }

            jobFreeAt[job] = firstOpen[job] > shop.LastOperationOf(job) ? free : SimTime.Max(free, now);
        }

        var problem = new Problem
        {
            Net = net,
            Objective = objective,
            FirstOpen = [.. firstOpen],
            JobFreeAt = [.. jobFreeAt],
            MachineFreeAt = [.. machineFreeAt],
            Current = plan,
            Previous = plan,
        };
        return problem with { Current = Timetable.RightShift(problem, plan) };
    }

    public bool IsOpen(int operation) => operation >= FirstOpen[Shop.JobOf(operation)];

    /// <summary>The machines that a policy may choose from.</summary>
    public ImmutableArray<Alternative> AlternativesOf(int operation) => Shop.Operations[operation].Alternatives;

    public PlanTotals Totals(Schedule schedule) => Objective.Totals(Shop, schedule);

    /// <summary>The problem that will be left at a later instant, if the current plan is followed until then.</summary>
    public Problem HeldUntil(SimTime instant)
    {
        var plan = Current ?? throw new InvalidOperationException("There is no plan to hold.");
        var firstOpen = FirstOpen.ToArray();
        for (var job = 0; job < firstOpen.Length; job++)
        {
            while (firstOpen[job] <= Shop.LastOperationOf(job) && plan.Slots[firstOpen[job]].Start < instant)
            {
                firstOpen[job]++;
            }
        }

        return Remaining(Net, Objective, plan, instant, firstOpen, MachineFreeAt.AsSpan()) with { Previous = Previous };
    }

    /// <summary>This problem, started from another search's plan if that is still better once fitted to it.</summary>
    public Problem WarmedBy(Schedule other)
    {
        var fitted = Timetable.RightShift(this, other);
        return Current is null || Totals(fitted).Objective < Totals(Current).Objective ? this with { Current = fitted } : this;
    }

    /// <summary>The marking from which the open operations fire: one token for each job and each machine.</summary>
    public Marking ToMarking()
    {
        var marking = new Marking(Net);
        for (var job = 0; job < FirstOpen.Length; job++)
        {
            var last = Shop.LastOperationOf(job);
            marking.Put(FirstOpen[job] > last ? Net.PlaceAfter(last) : Net.PlaceBefore(FirstOpen[job]), JobFreeAt[job]);
        }

        for (var machine = 0; machine < MachineFreeAt.Length; machine++)
        {
            marking.Put(Net.FreePlace(machine), MachineFreeAt[machine]);
        }

        return marking;
    }
}
