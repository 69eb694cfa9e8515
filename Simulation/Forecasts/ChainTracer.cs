using PetNMA.Shared;
using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Forecasts;

/// <summary>Walks back from a job's end, at each start to whatever it last waited for. It reads the past and the plan, and nothing hidden.</summary>
internal sealed class ChainTracer
{
    public const int MostLinks = 1000;

    private readonly Run run;
    private readonly string asked;
    private readonly List<Cause>[] causesOn;
    private readonly ILookup<(string, int), Cause> causesFor;
    private readonly int[] machineBefore;
    private readonly Dictionary<int, Downtime> downtimes = [];
    private readonly HashSet<string> components = [];
    private readonly HashSet<Cause> used = [];
    private readonly List<ChainLink> latestFirst = [];
    private readonly Dictionary<LinkKind, SimTime> shares = [];

    private ChainTracer(Run run, string asked)
    {
        (this.run, this.asked) = (run, asked);
        NoteComponentsOf(asked);
        (causesOn, machineBefore) = ([.. Shop.Machines.Select(_ => new List<Cause>())], new int[Shop.Operations.Length]);
        var latestOn = Enumerable.Repeat(Floor.None, Shop.Machines.Length).ToArray();
        foreach (var operation in run.Plan.Order)
        {
            var machine = run.Plan.Slots[operation].Machine;
            (machineBefore[operation], latestOn[machine]) = (latestOn[machine], operation);
        }

        List<Cause> past = [.. run.Activities.Select(CauseOf), .. run.FaultLog.Interrupted.Select(CauseOf)];
        past.FindAll(cause => cause.Kind != LinkKind.Transport).ForEach(cause => causesOn[cause.Machine].Add(cause));
        causesFor = past.Where(cause => cause.NeedsJob).ToLookup(cause => (cause.Job, cause.Index));
    }

    private Shop Shop => run.Shop;

    public static JobChain Trace(Run run, string id)
    {
        var job = run.Shop.FindJob(id) ?? throw new RefusalException(Refusal.NotFound, $"job: {UserText.Unknown("job", id, run.Shop.Jobs.Select(other => other.Id))}");
        var (tracer, last) = (new ChainTracer(run, id), Enumerable.Range(run.Shop.FirstOperationOf(job), run.Shop.Jobs[job].Route.Length).Last(EndsJob));
        tracer.WalkBackFrom(tracer.WorkOf(last));
        return new JobChain
        {
            Sequence = run.Sequence,
            Job = id,
            Done = run.Floor.IsComplete(job),
            End = run.Plan.Slots[last].End.Units,
            Due = run.Shop.Jobs[job].Due?.Units,
            Links = [.. tracer.latestFirst.AsEnumerable().Reverse()],
            Shares = [.. tracer.shares.Where(share => share.Value > SimTime.Zero).OrderByDescending(share => share.Value).Select(share => new ChainShare(share.Key, share.Value.Units))],
        };

        bool EndsJob(int operation) => run.Plan.Slots[operation].End == run.Plan.EndOf(run.Shop, job);
    }

    private static Interval Span(double start, double end) => new(SimTime.FromUnits(start), SimTime.FromUnits(end));

    private void WalkBackFrom(Cause waiter)
    {
        while (true)
        {
            used.Add(waiter);
            if (waiter.Kind is LinkKind.Release or LinkKind.Transport or LinkKind.Rest)
            {
                Add(waiter.Kind, waiter, waiter.Span);
            }
            else
            {
                AddWork(waiter);
            }

            if (waiter.Kind == LinkKind.Release)
            {
                return;
            }

            var cause = LastAwaitedBy(waiter);
            var gap = new Interval(cause.Span.End, waiter.Span.Start);
            if (gap.End > gap.Start)
            {
                AddGap(waiter, gap);
            }

            waiter = cause;
        }
    }

    /// <summary>Things that end within one break hold up a start equally. Of equals the first is taken, so the job's own route comes first.</summary>
    private Cause LastAwaitedBy(Cause waiter)
    {
        var isOffMachine = waiter.Kind is LinkKind.Transport or LinkKind.Rest;
        var queues = !isOffMachine && !Shop.Machines[waiter.Machine].IsShared;
        var calendar = isOffMachine ? Calendar.Always : Shop.Machines[waiter.Machine].Calendar;
        var latest = (waiter.NeedsJob || (waiter.Kind == LinkKind.Setup && SetupNeedsMore(waiter)) ? JobCauses(waiter) : [])
            .Concat(queues ? MachineCauses(waiter) : [])
            .Where(cause => cause.Span.End <= waiter.Span.Start && !used.Contains(cause))
            .MaxBy(cause => calendar.NextOpen(cause.Span.End));

        // A machine's first setup waits for nothing but the beginning of the run, of which an endless one remembers nothing.
        return latest ?? waiter with { Kind = LinkKind.Release, Span = run.Orders is null ? default : new(waiter.Span.Start, waiter.Span.Start) };
    }

    private IEnumerable<Cause> JobCauses(Cause waiter)
    {
        var past = causesFor[(waiter.Job, waiter.Index)].Reverse().ToList();
        foreach (var cause in past)
        {
            yield return cause;
        }

        if (Shop.FindJob(waiter.Job) is not { } job)
        {
            yield break;
        }

        // What a cancelled job lost has no links any more.
        if (Shop.FindOperation(job, waiter.Index) is not { } operation)
        {
            if (Shop.FindOperation(job, waiter.Index - 1) is { } earlier)
            {
                yield return WorkOf(earlier);
            }

            yield break;
        }

        if (Shop.Operations[operation].Release is { Ticks: > 0 } release)
        {
            yield return waiter with { Kind = LinkKind.Release, Span = new(release, release), Operation = Floor.None };
        }

        foreach (var number in run.Floor.LinksInto(operation))
        {
            var link = Shop.Precedence.Links[number];
            var before = link.From == Precedence.Release ? null : WorkOf(link.From);
            var workpiece = before is null ? RouteRule.Released(Shop, link) : RouteRule.Leaving(Shop, link, before.Machine, before.Span.End);
            var leaves = past.Select(cause => cause.Span.End).Append(workpiece.FreeAt).Append(run.Now).Max();
            var at = before is null || !run.Floor.IsOpen(link.From) ? run.Floor.Marking.WorkpieceAt(number) : workpiece.Machine;
            var arrival = new TripRule(Shop).Arrival(new Workpiece(leaves, at), waiter.Machine);
            if (waiter.Operation != Floor.None && run.Floor.IsOpen(operation) && arrival > leaves)
            {
                yield return waiter with { Kind = LinkKind.Transport, Span = new(leaves, arrival), Operation = Floor.None };
            }

            if (workpiece.FreeAt > before?.Span.End)
            {
                yield return new Cause(LinkKind.Rest, before.Machine, waiter.Job, waiter.Index, new(before.Span.End, workpiece.FreeAt));
            }

            yield return before ?? waiter with { Kind = LinkKind.Release, Span = new(workpiece.FreeAt, workpiece.FreeAt), Operation = Floor.None };
        }
    }

    private IEnumerable<Cause> MachineCauses(Cause waiter)
    {
        if (waiter.Operation != Floor.None && run.Plan.Slots[waiter.Operation] is { SetupLead.Ticks: > 0 } slot && waiter.Kind != LinkKind.Setup
            && run.Floor.IsOpen(waiter.Operation))
        {
            var calendar = Shop.Machines[waiter.Machine].Calendar;
            yield return waiter with { Kind = LinkKind.Setup, Span = new(slot.SetupStart, calendar.EndOf(slot.SetupStart, calendar.WorkBetween(slot.SetupStart, slot.Start))), NeedsJob = false };
        }

        foreach (var cause in causesOn[waiter.Machine].AsEnumerable().Reverse())
        {
            yield return cause;
        }

        var before = waiter.Operation != Floor.None ? machineBefore[waiter.Operation]
            : run.Plan.Order.LastOrDefault(operation => run.Plan.Slots[operation] is var other && other.Machine == waiter.Machine && other.End <= waiter.Span.Start && !run.Floor.IsOpen(operation), Floor.None);
        if (before != Floor.None)
        {
            yield return WorkOf(before);
        }
    }

    /// <summary>A wait is made of the machine's repairs, stops and breaks; the rest of it is the plan's doing.</summary>
    private void AddGap(Cause waiter, Interval gap)
    {
        var faults = run.FaultLog;
        var isForgotten = gap.End <= run.Now && (run.Orders is not null || (faults.Count > faults.Faults.Count && gap.Start.Units < faults.Faults[0].At));
        var isFrozen = gap.End >= run.Now && run.Pins.Any(pin => pin.Until > gap.Start.Units);
        if (isFrozen || isForgotten || OperationOf(waiter) is not { } operation || waiter.Kind is LinkKind.Transport or LinkKind.Rest)
        {
            AddSplit(isFrozen ? LinkKind.Frozen : isForgotten ? LinkKind.Forgotten : LinkKind.Wait, waiter, gap);
            return;
        }

        var (tool, freeAt) = LastToolFor(operation, gap);
        var attendance = Shop.AttendanceOf(operation, waiter.Machine);
        var kind = Shop.Machines[waiter.Machine].Batch is not null ? LinkKind.NextLoad
            : attendance == Attendance.Always || (attendance == Attendance.Setup && waiter.Kind == LinkKind.Setup) ? LinkKind.NoWorker
            : LinkKind.Wait;
        if (freeAt < gap.End)
        {
            AddSplit(kind, waiter, gap with { Start = freeAt });
        }

        if (freeAt > gap.Start)
        {
            AddSplit(LinkKind.Tool, waiter with { Tool = Shop.Tools[tool].Id }, gap with { End = freeAt });
        }
    }

    /// <summary>The last instant of a wait at which other work gave back a tool that the operation was short of; or the wait's start.</summary>
    private (int Tool, SimTime FreeAt) LastToolFor(int operation, Interval gap)
    {
        var ends =
            from use in Shop.Operations[operation].Tools
            let holds = run.Plan.Slots.Index().Where(other => other.Index != operation && other.Item.End > gap.Start && other.Item.SetupStart < gap.End)
                .SelectMany(other => Shop.Operations[other.Index].Tools.Where(own => own.Tool == use.Tool), (other, own) => (Slot: other.Item, own.Count))
                    .ToList()
            from end in holds.Select(hold => hold.Slot.End).Where(end => end <= gap.End)
            where use.Count + holds.Where(hold => hold.Slot.SetupStart < end && hold.Slot.End >= end).Sum(hold => hold.Count) > Shop.Tools[use.Tool].Count
            select (use.Tool, FreeAt: end);
        return ends.Append((Tool: -1, FreeAt: gap.Start)).MaxBy(end => end.FreeAt);
    }

    /// <summary>Attended work pauses between the turns of its crew.</summary>
    private void AddWork(Cause work)
    {
        var until = work.Span.End;
        var isAttended = work.Operation != Floor.None && (work.Kind == LinkKind.Setup || Shop.AttendanceOf(work.Operation, work.Machine) == Attendance.Always);
        var turns = isAttended ? Turn.Within(run.Plan.CrewOf(work.Operation), work.Span.Start, until) : [];
        foreach (var turn in turns.Reverse())
        {
            if (turn.End < until)
            {
                AddSplit(LinkKind.NoWorker, work, new Interval(turn.End, until));
            }

            AddSplit(work.Kind, work, new Interval(turn.Start, turn.End));
            until = turn.Start;
        }

        if (turns.IsEmpty || until > work.Span.Start)
        {
            AddSplit(turns.IsEmpty ? work.Kind : LinkKind.NoWorker, work, work.Span with { End = until });
        }
    }

    private int? OperationOf(Cause cause) => Shop.FindJob(cause.Job) is { } job ? Shop.FindOperation(job, cause.Index) : null;

    /// <summary>A setup that needs a worker or tools is planned for its job's arrival, and may then be late for want of them.</summary>
    private bool SetupNeedsMore(Cause setup) => OperationOf(setup) is { } operation
        && (Shop.AttendanceOf(operation, setup.Machine) != Attendance.Never || !Shop.Operations[operation].Tools.IsEmpty);

    /// <summary>The jobs that this one needs, and those that they need.</summary>
    private void NoteComponentsOf(string id)
    {
        foreach (var needed in Shop.FindJob(id) is { } job ? Shop.Jobs[job].Route.SelectMany(step => step.Needs) : [])
        {
            if (components.Add(needed))
            {
                NoteComponentsOf(needed);
            }
        }
    }

    private void AddSplit(LinkKind kind, Cause about, Interval span)
    {
        var downtime = downtimes.GetValueOrDefault(about.Machine) ?? (downtimes[about.Machine] = new Downtime(run, about.Machine));
        foreach (var part in downtime.Split(span, kind).Reverse())
        {
            Add(part.Kind, about, part.Span);
        }
    }

    private void Add(LinkKind kind, Cause about, Interval span)
    {
        shares[kind] = shares.GetValueOrDefault(kind) + (span.End - span.Start);
        if (latestFirst.Count < MostLinks)
        {
            var machine = Shop.Machines[about.Machine].Id;
            latestFirst.Add(new ChainLink(kind, machine, about.Job, about.Index, span.Start.Units, span.End.Units)
            {
                Pinned = kind is LinkKind.Work or LinkKind.OtherWork or LinkKind.Component
                    && run.Pins.Any(pin => (pin.Job, pin.Index) == (about.Job, about.Index)) ? true : null,
                Tool = kind == LinkKind.Tool ? about.Tool : null,
                Estimated = kind == LinkKind.Repair && span.End > run.Now && run.FaultLog.HasUnknownEnd(machine) ? true : null,
            });
        }
    }

    private Cause WorkOf(int operation)
    {
        var (job, slot) = (Shop.Jobs[Shop.JobOf(operation)].Id, run.Plan.Slots[operation]);
        return new Cause(KindOfWork(job), slot.Machine, job, Shop.IndexOf(operation), new(slot.Start, slot.End)) { Operation = operation };
    }

    private LinkKind KindOfWork(string job) => job == asked ? LinkKind.Work : components.Contains(job) ? LinkKind.Component : LinkKind.OtherWork;

    private Cause CauseOf(LostAttempt lost) => new(LinkKind.Lost, Shop.FindMachine(lost.Machine)!.Value, lost.Job, lost.Index, Span(lost.Start, lost.End));

    private Cause CauseOf(Activity begun) => new(
        begun.Kind == ActivityKind.Transport ? LinkKind.Transport
            : begun.Kind == ActivityKind.Pieces ? KindOfWork(begun.Job)
            : begun.Lost == true ? LinkKind.Lost : LinkKind.Setup,
        Shop.FindMachine(begun.Machine)!.Value,
        begun.Job,
        begun.Index,
        Span(begun.Start, begun.End))
    { NeedsJob = begun.Kind != ActivityKind.Setup };

    /// <summary>Something that a start may wait for, and that has waited for something itself.</summary>
    private sealed record Cause(LinkKind Kind, int Machine, string Job, int Index, Interval Span)
    {
        /// <summary>Set where it has a place in the plan's order.</summary>
        public int Operation { get; init; } = Floor.None;

        /// <summary>A setup needs only the machine.</summary>
        public bool NeedsJob { get; init; } = true;

        public string? Tool { get; init; }
    }
}
