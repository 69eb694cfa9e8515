using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// Takes snapshots of one run. Each shares with the one before every entry and list that did not change, so that
/// finding the changes is a comparison of references.
/// </summary>
internal sealed class RunProjection(string id, Run run)
{
    private readonly Dictionary<int, string> placeIds = [];
    private RunSnapshot? last;
    private Schedule? lastPlan;

    /// <param name="events">The latest events, which the run does not keep.</param>
    /// <param name="firstSearch">What the first plan took; later plans tell their own time.</param>
    public RunSnapshot Take(IReadOnlyList<RunEvent> events, TimeSpan firstSearch)
    {
        if (last?.Sequence == run.Sequence)
        {
            return last = last with { Time = run.Now.Units };
        }

        var (shop, totals) = (run.Shop, run.Totals);
        last = new RunSnapshot
        {
            Id = id,
            Name = shop.Name,
            TimeUnit = shop.TimeUnit.Symbol,
            Sequence = run.Sequence,
            Time = run.Now.Units,
            State = run.IsFinished ? RunState.Finished : run.Clock.Paused ? RunState.Paused : RunState.Running,
            Clock = run.Clock,
            Settings = run.Setup.Settings,
            Failures = run.Failures.Settings,
            Machines = Renew(last?.Machines, shop.Machines.Length, (machine, _) => MachineOf(machine)),
            Jobs = Renew(last?.Jobs, shop.Jobs.Length, (job, _) => JobOf(job)),
            Marking = MarkedPlaces(),
            Plan = new Plan
            {
                Makespan = totals.Makespan,
                TotalWeightedTardiness = totals.TotalWeightedTardiness,
                Objective = totals.Objective,
                ElapsedMs = run.Reschedules.LastOrDefault(story => story.Outcome == RescheduleOutcome.Adopted)?.ElapsedMs
                    ?? last?.Plan.ElapsedMs
                    ?? PlanDocuments.Milliseconds(firstSearch),
                Operations = Renew(last?.Plan.Operations, shop.Operations.Length, OperationOf),
            },
            FirstPlan = run.FirstPlan,
            Faults = run.FaultLog.Faults,
            Interrupted = run.FaultLog.Interrupted,
            Reschedules = run.Reschedules,
            Events = events,
        };
        lastPlan = run.Plan;
        return last;
    }

    private static IReadOnlyList<T> Renew<T>(IReadOnlyList<T>? old, int count, Func<int, T?, T> describe)
        where T : class
    {
        T[]? renewed = old is null ? new T[count] : null;
        for (var position = 0; position < count; position++)
        {
            var entry = describe(position, old?[position]);
            if (!entry.Equals(old?[position]))
            {
                renewed ??= [.. old!];
                renewed[position] = entry;
            }
        }

        return renewed ?? old!;
    }

    private OperationState StateOf(int operation) =>
        operation >= run.Floor.FirstOpen[run.Shop.JobOf(operation)] ? OperationState.Planned
        : run.Floor.OperationOn(run.Plan.Slots[operation].Machine) == operation ? OperationState.Running
        : OperationState.Done;

    private PlannedOperation OperationOf(int operation, PlannedOperation? old)
    {
        var (slot, state) = (run.Plan.Slots[operation], StateOf(operation));
        return old?.State == state && slot == lastPlan?.Slots[operation] ? old : slot.ToOperation(run.Shop, operation) with { State = state };
    }

    private MachineStatus MachineOf(int machine)
    {
        var (shop, floor) = (run.Shop, run.Floor);
        var (state, tally, operation) = (floor.StateOf(machine), floor.TallyOf(machine), floor.OperationOn(machine));
        return new MachineStatus
        {
            Id = shop.Machines[machine].Id,
            Station = shop.Machines[machine].Station,
            State = state,
            Since = tally.Since.Units,
            Until = state == MachineState.Idle ? null : floor.EndOfState(machine).Units,
            Job = operation == Floor.None ? null : shop.Jobs[shop.JobOf(operation)].Id,
            Index = operation == Floor.None ? null : shop.IndexOf(operation),
            BusyTime = tally.BusyTime.Units,
            DownTime = tally.DownTime.Units,
            Failures = tally.Failures,
            Repairs = tally.Repairs,
        };
    }

    private JobStatus JobOf(int job)
    {
        var shop = run.Shop;
        var latest = run.Floor.FirstOpen[job] - 1;
        return new JobStatus
        {
            Id = shop.Jobs[job].Id,
            State = latest < shop.FirstOperationOf(job) ? JobState.Pending
                : StateOf(latest) == OperationState.Running ? JobState.Running
                : latest == shop.LastOperationOf(job) ? JobState.Done
                : JobState.Waiting,
            Release = shop.Jobs[job].Release.Units,
            Due = shop.Jobs[job].Due?.Units,
            Weight = shop.Jobs[job].Weight,
            End = run.Plan.Slots[shop.LastOperationOf(job)].End.Units,
        };
    }

    private IReadOnlyDictionary<string, int> MarkedPlaces()
    {
        var marking = run.Floor.Marking;
        var marked = new OrderedDictionary<string, int>();
        for (var place = 0; place < marking.Net.Places.Length; place++)
        {
            if (marking.Tokens(place) is > 0 and var tokens)
            {
                marked.Add(placeIds.TryGetValue(place, out var known) ? known : placeIds[place] = NetIds.OfPlace(marking.Net, place), tokens);
            }
        }

        return last is not null && last.Marking.SequenceEqual(marked) ? last.Marking : marked;
    }
}
