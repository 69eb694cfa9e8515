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
    private readonly HashSet<Cause> used = [];
    private readonly List<ChainLink> latestFirst = [];
    private readonly Dictionary<LinkKind, SimTime> shares = [];

    private ChainTracer(Run run, string asked)
    {
        (this.run, this.asked) = (run, asked);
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
                AddSplit(waiter.Kind, waiter, waiter.Span);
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
        var calendar = isOffMachine ? Calendar.Always : Shop.Machines[waiter.Machine].Calendar;
        var latest = (waiter.NeedsJob ? JobCauses(waiter) : []).Concat(isOffMachine ? [] : MachineCauses(waiter))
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

        if (Shop.FindJob(waiter.Job) is not { } job || waiter.Index > Shop.Jobs[job].Route.Length)
        {
            yield break;
        }

        // What a cancelled job lost has no links any more.
        var operation = Shop.FirstOperationOf(job) + waiter.Index;
        if (operation > Shop.LastOperationOf(job))
        {
            yield return WorkOf(operation - 1);
            yield break;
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
        if (waiter.Operation != Floor.None && run.Plan.Slots[waiter.Operation] is { SetupLead.Ticks: > 0 } slot && waiter.NeedsJob && run.Floor.IsOpen(waiter.Operation))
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
        AddSplit(isFrozen ? LinkKind.Frozen : isForgotten ? LinkKind.Forgotten : LinkKind.Wait, waiter, gap);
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
                Pinned = kind is LinkKind.Work or LinkKind.OtherWork && run.Pins.Any(pin => (pin.Job, pin.Index) == (about.Job, about.Index)) ? true : null,
                Estimated = kind == LinkKind.Repair && span.End > run.Now && run.FaultLog.HasUnknownEnd(machine) ? true : null,
            });
        }
    }

    private Cause WorkOf(int operation)
    {
        var (job, slot) = (Shop.Jobs[Shop.JobOf(operation)].Id, run.Plan.Slots[operation]);
        return new Cause(job == asked ? LinkKind.Work : LinkKind.OtherWork, slot.Machine, job, Shop.IndexOf(operation), new(slot.Start, slot.End)) { Operation = operation };
    }

    private Cause CauseOf(LostAttempt lost) => new(LinkKind.Lost, Shop.FindMachine(lost.Machine)!.Value, lost.Job, lost.Index, Span(lost.Start, lost.End));

    private Cause CauseOf(Activity begun) => new(
        begun.Kind == ActivityKind.Transport ? LinkKind.Transport : begun.Lost == true ? LinkKind.Lost : LinkKind.Setup,
        Shop.FindMachine(begun.Machine)!.Value,
        begun.Job,
        begun.Index,
        Span(begun.Start, begun.End))
    { NeedsJob = begun.Kind == ActivityKind.Transport };

    /// <summary>Something that a start may wait for, and that has waited for something itself.</summary>
    private sealed record Cause(LinkKind Kind, int Machine, string Job, int Index, Interval Span)
    {
        /// <summary>Set where it has a place in the plan's order.</summary>
        public int Operation { get; init; } = Floor.None;

        /// <summary>A setup needs only the machine.</summary>
        public bool NeedsJob { get; init; } = true;
    }
}
