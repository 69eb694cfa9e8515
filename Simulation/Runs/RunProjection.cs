using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// Takes snapshots of one run. Each shares with the one before every entry and list that did not change, so that
/// finding the changes is a comparison of references.
/// </summary>
internal sealed class RunProjection(string id, Run run, IReadOnlyList<RaceLane>? race = null)
{
    private const int MostBreaksListed = 400;

    private readonly Dictionary<int, string> placeIds = [];
    private RunSnapshot? last;
    private Schedule? lastPlan;
    private Shop? lastShop;

    /// <param name="events">The latest events, which the run does not keep.</param>
    /// <param name="firstSearch">What the first plan took; later plans tell their own time.</param>
    public RunSnapshot Take(IReadOnlyList<RunEvent> events, TimeSpan firstSearch)
    {
        if (last?.Sequence == run.Sequence)
        {
            return last = last with { Time = run.Now.Units };
        }

        var (shop, totals) = (run.Shop, run.Totals);
        var (jobs, operations) = (last?.Jobs, last?.Plan.Operations);
        var (breaksOf, asOf) = (BreaksAroundThePlan(), shop.Workers.IsEmpty ? default : run.Floor.Tallies.ToArray().Max(tally => tally.Since));
        var expectedEnds = Outlook.ExpectedEnds(run);
        if (shop != lastShop)
        {
            placeIds.Clear();
            lastPlan = null;
        }

        last = new RunSnapshot
        {
            Id = id,
            Name = shop.Name,
            TimeUnit = shop.TimeUnit.Symbol,
            Start = shop.Rules.Epoch?.Start,
            TimeZone = shop.Rules.Epoch?.Zone.Id,
            Sequence = run.Sequence,
            Time = run.Now.Units,
            State = run.IsFinished ? RunState.Finished : run.Clock.Paused ? RunState.Paused : RunState.Running,
            Clock = run.Clock,
            Settings = run.Setup.Settings,
            Race = race,
            Failures = run.Failures.Settings,
            Machines = Share(last?.Machines, Each(shop.Machines.Length, machine => MachineOf(machine, asOf)), machine => machine.Id, AreAlike),
            Jobs = Share(jobs, Each(shop.Jobs.Length, job => JobOf(job, expectedEnds?[job])), job => job.Id, AreAlike),
            WithdrawnJobs = run.WithdrawnJobs,
            Marking = MarkedPlaces(),
            Plan = new Plan
            {
                Makespan = totals.Makespan,
                TotalWeightedTardiness = totals.TotalWeightedTardiness,
                Objective = totals.Objective,
                ElapsedMs = run.Reschedules.LastOrDefault(story => story.Outcome == RescheduleOutcome.Adopted)?.ElapsedMs
                    ?? last?.Plan.ElapsedMs
                    ?? PlanDocuments.Milliseconds(firstSearch),
                Operations = Share(operations, Each(shop.Operations.Length, OperationOf), step => (step.Job, step.Index), AreAlike),
            },
            FirstPlan = run.FirstPlan,
            Faults = run.FaultLog.Faults,
            Interrupted = run.FaultLog.Interrupted,
            Activities = run.Activities,
            Calendars = Share(last?.Calendars, Calendars(breaksOf), listed => listed.Machine, AreAlike),
            Workers = shop.Workers.IsEmpty ? null
                : Share(last?.Workers, Each(shop.Workers.Length, worker => WorkerViews.StatusOf(run, worker)), worker => worker.Id),
            WorkerCalendars = shop.Workers.IsEmpty ? null
                : Share(last?.WorkerCalendars, Each(shop.Workers.Length, worker => WorkerViews.BreaksOf(run, worker, breaksOf)), each => each.Worker,
                    AreAlike),
            Stuck = shop.Workers.IsEmpty ? null : Share(last?.Stuck, WorkerViews.Stuck(run), stuck => (stuck.Job, stuck.Index), AreAlike),
            Pins = run.Pins,
            Orders = run.Orders,
            Changes = run.Rescheduler.Changes,
            RefusedReports = run.IsShadow ? run.RefusedReports : null,
            Reschedules = run.Reschedules,
            Events = events,
        };
        (lastPlan, lastShop) = (run.Plan, shop);
        return last;
    }

    private static T[] Each<T>(int count, Func<int, T> describe) => [.. Enumerable.Range(0, count).Select(describe)];

    private static bool AreAlike(PlannedOperation a, PlannedOperation b) =>
        a == b || (HaveSame(a.Segments, b.Segments) && HaveSame(a.Crew, b.Crew) && a == b with { Segments = a.Segments, Crew = a.Crew });

    private static bool AreAlike(MachineStatus a, MachineStatus b) =>
        a == b || (a.Load is not null && HaveSame(a.Load, b.Load) && a == b with { Load = a.Load });

    private static bool AreAlike(JobStatus a, JobStatus b) => a == b || (a.Needs is not null && HaveSame(a.Needs, b.Needs) && a == b with { Needs = a.Needs });

    private static bool AreAlike(WorkerBreaks a, WorkerBreaks b) => HaveSame(a.Breaks, b.Breaks) && HaveSame(a.Absences, b.Absences);

    private static bool AreAlike(StuckWork a, StuckWork b) => HaveSame(a.Workers, b.Workers);

    private static bool HaveSame<T>(IReadOnlyList<T>? a, IReadOnlyList<T>? b) => a is null || b is null ? a == b : a.SequenceEqual(b);

    private static bool AreAlike(MachineBreaks a, MachineBreaks b) => a.Breaks.SequenceEqual(b.Breaks) && (a.Stops ?? []).SequenceEqual(b.Stops ?? []);

    /// <summary>Puts the old object in the place of each entry that did not change, and gives the old list if none did.</summary>
    private static IReadOnlyList<T> Share<T, TKey>(IReadOnlyList<T>? old, T[] entries, Func<T, TKey> keyOf, Func<T, T, bool>? areAlike = null)
        where T : class
        where TKey : IEquatable<TKey>
    {
        Dictionary<TKey, T>? byKey = null;
        var isSame = old?.Count == entries.Length;
        for (var position = 0; old is not null && position < entries.Length; position++)
        {
            var (entry, there) = (entries[position], position < old.Count ? old[position] : null);
            if (!ReferenceEquals(entry, there))
            {
                var was = there is not null && keyOf(there).Equals(keyOf(entry)) ? there : (byKey ??= old.ToDictionary(keyOf)).GetValueOrDefault(keyOf(entry));
                entries[position] = was is not null && (areAlike?.Invoke(was, entry) ?? was.Equals(entry)) ? was : entry;
                isSame &= ReferenceEquals(entries[position], there);
            }
        }

        return isSame ? old! : entries;
    }

    private OperationState StateOf(int operation) =>
        run.Floor.IsOpen(operation) ? OperationState.Planned : run.Floor.IsDone(operation) ? OperationState.Done : OperationState.Running;

    private PlannedOperation OperationOf(int operation)
    {
        var (slot, state) = (run.Plan.Slots[operation], StateOf(operation));

        // A setup that has begun is an activity, no longer a plan.
        var showsSetup = state == OperationState.Planned && slot.SetupLead > SimTime.Zero
            && (slot.SetupStart > run.Now || (slot.SetupStart == run.Now && run.Floor[slot.Machine].Duty != Duty.Setup));
        if (slot == lastPlan?.Slots[operation] && !run.Plan.HasOtherCrew(lastPlan, operation) && last!.Plan.Operations[operation] is var old
            && old.State == state && state != OperationState.Running && old.SetupStart is not null == showsSetup)
        {
            return old;
        }

        return run.Describe(operation) with { State = state, SetupStart = showsSetup ? slot.SetupStart.Units : null };
    }

    private MachineStatus MachineOf(int machine, SimTime asOf)
    {
        var (shop, floor) = (run.Shop, run.Floor);
        var (state, view, about) = (floor.StateOf(machine), floor[machine], shop.Machines[machine]);
        var family = view.Duty == Duty.Setup ? floor.Marking.FamilyInSetup(machine) : floor.Marking.FamilyOf(machine);
        var operation = view.Operations is [var first, ..] ? first : Floor.None;
        var until = about.IsShared && view.Duty == Duty.Work ? view.Operations.Min(each => run.Plan.Slots[each].End) : view.ExpectedEnd;
        return new MachineStatus
        {
            Id = about.Id,
            Station = about.Station,
            State = state,
            Since = view.Tally.Since.Units,
            DownSince = state == MachineState.Down ? run.Breakdowns.DownSince[machine].Units : null,
            Until = state == MachineState.Idle ? null : state == MachineState.Off ? about.Calendar.NextOpen(run.Now).Units : until.Units,
            Estimated = state == MachineState.Down && run.FaultLog.HasUnknownEnd(about.Id) ? true : null,
            Family = floor.Net.SetUp(machine) >= 0 || (about.Batch is not null && operation != Floor.None) ? shop.FamilyName(family) : null,
            Job = operation == Floor.None ? null : shop.Jobs[shop.JobOf(operation)].Id,
            Index = operation == Floor.None ? null : shop.IndexOf(operation),
            Worker = floor.Index.WorkerAt(machine) is not Floor.None and var worker ? shop.Workers[worker].Id : null,
            AwaitsWorker = WorkerViews.AwaitsWorker(run, machine, asOf) ? true : null,
            Batch = about.Batch,
            Unlimited = about.IsUnlimited ? true : null,
            Load = floor.Index.LoadOn(machine)?.Select(each => new OperationKey(shop.Jobs[shop.JobOf(each)].Id, shop.IndexOf(each))).ToList(),
            BusyTime = view.Tally.BusyTime.Units,
            DownTime = view.Tally.DownTime.Units,
            OffTime = view.Tally.OffTime.Units,
            Failures = view.Tally.Failures,
            Repairs = view.Tally.Repairs,
        };
    }

    private JobStatus JobOf(int job, SimTime? expectedEnd)
    {
        var (shop, floor, end) = (run.Shop, run.Floor, SimTime.Zero);
        var (hasBegun, isRunning, isMoving) = (false, false, false);
        for (var link = shop.Precedence.InputsOf(shop.FirstOperationOf(job)).First; link < shop.Precedence.InputsOf(shop.LastOperationOf(job)).End; link++)
        {
            var operation = shop.Precedence.Links[link].To;
            (hasBegun, isRunning) = (hasBegun || !floor.IsOpen(operation), isRunning || floor.Index.StageOf(operation) == Stage.UnderWay);
            (isMoving, end) = (isMoving || floor.ArrivalOn(link) != SimTime.Never, SimTime.Max(end, run.Plan.Slots[operation].End));
        }

        // In steps, so that the feed need not send every job at every event.
        var step = Math.Max(1.0, shop.MeanOperationTime.Ticks / 10);
        return new JobStatus
        {
            Id = shop.Jobs[job].Id,
            State = run.IsCancelled(shop.Jobs[job].Id) ? JobState.Cancelled
                : isRunning ? JobState.Running
                : isMoving ? JobState.Moving
                : floor.IsComplete(job) ? JobState.Done
                : hasBegun ? JobState.Waiting
                : JobState.Pending,
            Release = shop.Jobs[job].Release.Units,
            Due = shop.Jobs[job].Due?.Units,
            Steps = JobSteps.Of(shop.Jobs[job]),
            Weight = shop.Jobs[job].Weight,
            End = end.Units,
            Part = shop.Jobs[job].Part,
            Customer = shop.Jobs[job].Customer,
            Quantity = shop.Jobs[job].Quantity > 1 ? shop.Jobs[job].Quantity : null,
            Needs = shop.Uses(ShopFeatures.Branches) && NeedsOf(shop.Jobs[job]) is [_, ..] needs ? needs : null,
            ExpectedEnd = (end + new SimTime((long)(Math.Round(((expectedEnd ?? end) - end).Ticks / step) * step))).Units,
        };
    }

    private List<Component> NeedsOf(Job job) =>
        [.. job.Route.SelectMany((step, position) => step.Needs.Where(id => run.Shop.FindJob(id) is not null)
            .Select(id => new Component(job.IndexAt(position), id)))];

    /// <summary>From the plan's oldest work to well past its end. Of a long list, those around now.</summary>
    private Func<Calendar, Period[]> BreaksAroundThePlan()
    {
        if (!run.Shop.Uses(ShopFeatures.Calendars))
        {
            return _ => [];
        }

        var from = run.Orders is null ? SimTime.Zero : run.Plan.Slots.Select(slot => slot.Start).Append(run.Now).Min();
        var end = run.Plan.Slots.Select(slot => slot.End).Append(run.Now).Max();
        var until = end + SimTime.Max(end - from, run.Shop.MeanOperationTime);
        var known = new Dictionary<Calendar, Period[]>();
        return calendar => known.GetValueOrDefault(calendar) ?? (known[calendar] =
        [
            .. calendar.Breaks(from, run.Now).TakeLast(MostBreaksListed / 2).Union(calendar.Breaks(run.Now, until).Take(MostBreaksListed / 2))
                .Select(pause => new Period(pause.Start.Units, pause.End.Units)),
        ]);
    }

    private MachineBreaks[] Calendars(Func<Calendar, Period[]> breaksOf) => !run.Shop.Uses(ShopFeatures.Calendars) ? [] :
    [
        .. run.Shop.Machines.Where(machine => !machine.Calendar.IsAlways)
            .Select(machine => new MachineBreaks(machine.Id, breaksOf(machine.Calendar)) { Stops = NextStops(machine) }),
    ];

    /// <summary>Counted from the machine's last firing and not from now, since a snapshot changes only with an event.</summary>
    private Period[]? NextStops(Machine machine)
    {
        if (machine.Calendar.Stops.IsEmpty)
        {
            return null;
        }

        var since = run.Floor[run.Shop.FindMachine(machine.Id)!.Value].Tally.Since;
        var stops = machine.Calendar.Stops.Where(stop => stop.End > SimTime.Max(stop.Start, since)).Distinct().OrderBy(stop => (stop.Start, stop.End));
        return stops.Take(MostBreaksListed / 2).Select(stop => new Period(stop.Start.Units, stop.End.Units)).ToArray() is [_, ..] next ? next : null;
    }

    private IReadOnlyDictionary<string, int> MarkedPlaces()
    {
        var marking = run.Floor.Marking;
        var marked = new OrderedDictionary<string, int>();
        for (var place = marking.NextMarked(0); place >= 0; place = marking.NextMarked(place + 1))
        {
            marked.Add(placeIds.TryGetValue(place, out var known) ? known : placeIds[place] = NetIds.OfPlace(marking.Net, place), marking.Tokens(place));
        }

        return last is not null && last.Marking.SequenceEqual(marked) ? last.Marking : marked;
    }
}
