using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Resources;

/// <summary>Starts and ends the work of machines that do several operations at once. Those in an oven go in and come out together.</summary>
internal sealed class Loads(Floor floor, Recorder recorder, WorkTimes workTimes, Dispatcher dispatcher)
{
    // By machine, if it is shared: its open operations, the earliest first.
    private readonly List<int>?[] queues = [.. floor.Shop.Machines.Select(machine => machine.IsShared ? new List<int>() : null)];

    public bool Has(int machine) => queues[machine] is not null;

    public int NextOn(int machine) => queues[machine] is [var next, ..] ? next : Floor.None;

    public void Follow(Schedule plan)
    {
        Array.ForEach(queues, queue => queue?.Clear());
        foreach (var operation in plan.Order.Where(operation => floor.IsOpen(operation) && Has(plan.Slots[operation].Machine))
            .OrderBy(operation => (plan.Slots[operation].Start, plan.Slots[operation].End)))
        {
            queues[plan.Slots[operation].Machine]!.Add(operation);
        }
    }

    /// <summary>The next step of a machine that is up.</summary>
    public (SimTime At, Step Step) DueOn(int machine, SimTime now)
    {
        var next = IsOven(machine) && floor[machine].Operations.Count > 0 ? Floor.None
            : queues[machine]!.FirstOrDefault(dispatcher.StartsByItself, Floor.None);
        var start = next == Floor.None ? SimTime.Never : floor.Shop.Machines[machine].Calendar.NextOpen(SimTime.Max(now, dispatcher.Plan.Slots[next].Start));
        (SimTime, Step) due = (start, Step.Start);
        foreach (var operation in floor[machine].Operations)
        {
            var (end, expected) = floor.EndsOf(operation, machine);
            var own = floor.IsSuspended(operation) ? (floor.Shop.Machines[machine].Calendar.NextOpen(now), Step.Start)
                : dispatcher.AwaitsReports ? due
                : (SimTime.Min(end, expected), end > expected ? Step.Review : Step.End);
            due = own.CompareTo(due) < 0 ? own : due;
        }

        return due;
    }

    public void FireEnds(int machine, SimTime now)
    {
        var isTold = false;
        foreach (var operation in floor[machine].Operations.Where(operation => floor.EndsOf(operation, machine).Real <= now).ToList())
        {
            var expected = floor.EndsOf(operation, machine).Expected;
            End(operation, machine, now);
            dispatcher.Ended(operation, machine, expected, now, isNews: !isTold);
            isTold = IsOven(machine);
        }
    }

    /// <summary>The machine is unloaded after its last operation.</summary>
    public void End(int operation, int machine, SimTime now)
    {
        recorder.Fired(floor.EndShared(operation, machine, now), now);
        if (floor[machine].Operations.All(floor.IsSuspended))
        {
            recorder.Fired(floor.Unload(machine, now), now);
        }
    }

    /// <summary>One operation stands for an oven's whole load.</summary>
    public IEnumerable<int> OverdueOn(int machine, SimTime now) => floor[machine].Operations
        .Where(operation => !floor.IsSuspended(operation) && floor.EndsOf(operation, machine).Expected <= now).Take(IsOven(machine) ? 1 : int.MaxValue);

    public bool TryStart(int machine, SimTime now)
    {
        if (floor[machine].Operations.Any(floor.IsSuspended))
        {
            Resume(machine, now);
            return true;
        }

        var (slots, queue) = (dispatcher.Plan.Slots, queues[machine]!);
        var due = queue.TakeWhile(operation => slots[operation].Start <= now).Where(dispatcher.StartsByItself).ToList();

        // Operations of length 0 may wait for each other, so each is a load of its own.
        var isLoad = IsOven(machine) && slots[due[0]].End > now;
        due = isLoad ? due.FindAll(operation => slots[operation].End == slots[due[0]].End) : due;
        if (isLoad && !due.TrueForAll(IsReady))
        {
            return false;
        }

        var starting = isLoad ? due
            : [.. due.Where(operation => !IsOven(machine) || slots[operation].End <= now).Where(IsReady).Take(IsOven(machine) ? 1 : due.Count)];
        foreach (var operation in starting)
        {
            Start(operation, machine, now, workTimes.Of(floor.Shop, operation, machine));
            queue.Remove(operation);
        }

        return starting.Count > 0;

        bool IsReady(int operation) => floor.IsWaiting(operation) && dispatcher.Tools?.TryEquipToStart(operation, machine, now) != false;
    }

    /// <summary>An oven takes as long as the longest of its operations.</summary>
    public void Start(int operation, int machine, SimTime now, SimTime? realWork)
    {
        Load(machine, now);
        var start = floor.TryStart(operation, machine, now, realWork);
        recorder.Fired(start == Floor.None ? throw new InvalidOperationException($"The plan is stuck at {now}: a load cannot start.") : start, now);
        if (IsOven(machine))
        {
            floor.EndTogether(machine);
        }
    }

    public void Resume(int machine, SimTime now)
    {
        foreach (var operation in floor[machine].Operations.Where(floor.IsSuspended).ToList())
        {
            Load(machine, now);
            recorder.Resumed(floor.Resume(operation, machine, now), now);
        }
    }

    private bool IsOven(int machine) => floor.Shop.Machines[machine].Batch is not null;

    private void Load(int machine, SimTime now)
    {
        if (floor[machine].Duty == Duty.Free)
        {
            recorder.Fired(floor.Load(machine, now), now);
        }
    }
}
