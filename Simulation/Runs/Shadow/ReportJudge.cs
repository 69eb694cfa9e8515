using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;
using static PetNMA.Simulation.Shops.UserText;

namespace PetNMA.Simulation.Runs.Shadow;

/// <summary>What is to be done with a report.</summary>
internal abstract record Verdict
{
    /// <param name="At">Its own time, or the earliest after it that the marking allows.</param>
    public sealed record Taken(int Machine, int Operation, SimTime At) : Verdict;

    /// <summary>The run knows it already.</summary>
    public sealed record Repeated : Verdict;

    public sealed record Refused(string Reason, string Advice, MachineReport? Remedy = null, Refusal Kind = Refusal.Conflict) : Verdict;
}

/// <summary>Holds one report against the marking and the history, and changes neither.</summary>
internal sealed class ReportJudge(Floor floor, Schedule plan, FaultLog faults, MachineReport report, SimTime now)
{
    private static readonly Verdict Repeated = new Verdict.Repeated();

    private readonly Shop shop = floor.Shop;
    private readonly SimTime? time = report.Time is { } units ? SimTime.FromUnits(units) : null;
    private readonly int machine = floor.Shop.FindMachine(report.Machine) ?? Floor.None;
    private readonly int job = (report.Job is null ? null : floor.Shop.FindJob(report.Job)) ?? Floor.None;

    private string Machine => Quote(report.Machine);

    private Fault? LatestFault => faults.Faults.FindLast(fault => fault.Machine == report.Machine);

    private bool IsDown => floor[machine].Duty == Duty.Repair;

    private IEnumerable<int> Route => Enumerable.Range(shop.FirstOperationOf(job), shop.Jobs[job].Route.Length);

    private int? Named => report.Index is { } index ? shop.FindOperation(job, index) : null;

    /// <summary>Whether it names a machine, a job and an operation that the run has; null if so.</summary>
    public Verdict.Refused? CheckNames() =>
        machine == Floor.None ? Misnamed($"machine: {Unknown("machine", report.Machine, shop.Machines.Select(each => each.Id))}", "Correct the id that the machine sends.")
        : report.State is ReportedState.Down or ReportedState.Up ? null
        : job == Floor.None ? Misnamed($"job: {Unknown("job", report.Job ?? "", shop.Jobs.Select(each => each.Id))}", "Add the order and send the report again, or correct the id.")
        : report.Index is { } index && Named is null
            ? Misnamed($"index: {Commands.CommandChecks.NoSuchIndex(shop.Jobs[job], index)}", "Count from 0, or leave the index out.")
        : null;

    public Verdict Judge() => CheckNames() ?? (time > now || time < SimTime.Zero
        ? new Verdict.Refused(
            $"Its time, {shop.InstantText(time.Value)}, is too far from the run's, {shop.InstantText(now)}.",
            "Set the machine's clock, or send the report without a time.",
            report with { Time = null })
        : report.State switch
        {
            ReportedState.Started => JudgeStart(),
            ReportedState.Ended => JudgeEnd(),
            ReportedState.Down => JudgeDown(),
            _ => JudgeUp(),
        });

    private static Verdict.Refused Misnamed(string reason, string advice) => new(reason.EndsWith('?') ? reason : $"{reason}.", advice, Kind: Refusal.BadInput);

    private static SimTime EndOf(Fault fault) => SimTime.FromUnits(fault.At + fault.Repair.GetValueOrDefault());

    private Verdict JudgeStart()
    {
        var operation = Named ?? NextHere();
        if (IsRepeatedStart())
        {
            return Repeated;
        }

        if (operation > shop.LastOperationOf(job) || !floor.IsOpen(operation))
        {
            return BegunElsewhere(Math.Min(operation, shop.LastOperationOf(job)));
        }

        return Obstacle(operation) ?? StartTime(operation);
    }

    private bool IsRepeatedStart() =>
        faults.Interrupted.Exists(lost => (lost.Job, lost.Machine) == (report.Job, report.Machine) && (report.Index ?? lost.Index) == lost.Index
            && (report.Time is { } reported ? reported < lost.End : IsDown && lost.Fault == LatestFault!.Id))
        || (Named is { } named
            ? IsBegunHere(named)
            : Route.Any(operation => IsBegunHere(operation)
                && (!floor.IsDone(operation) || !CanDoNext() || time - plan.Slots[operation].Start < plan.Slots[operation].End - time)));

    private Verdict.Refused? Obstacle(int operation)
    {
        if (shop.Operations[operation].PositionOf(machine) < 0)
        {
            return CannotDo(operation);
        }

        if (IsDown)
        {
            return StillDown();
        }

        if (floor[machine].Operation is not Floor.None and var other)
        {
            return Missing($"{Machine} is still at {Words(other)}.", ReportedState.Ended, other);
        }

        if (shop.Machines[machine].Batch is not null && floor[machine].Operations is [var loaded, ..]
            && (floor.IsSuspended(loaded) || !floor.Marking.FitsLoad(operation, machine)))
        {
            return Missing($"{Machine} still has a load that this does not fit, with {Words(loaded)}.", ReportedState.Ended, loaded);
        }

        if (floor.Net.HoldsTools(operation, machine) && !floor.Marking.IsEquipped(operation) && !floor.HasToolsFor(operation))
        {
            var tool = shop.Operations[operation].Tools.First(use => floor.Marking.Tokens(floor.Net.ToolPlace(use.Tool)) < use.Count).Tool;
            var holder = plan.Order.First(other => !floor.IsOpen(other) && !floor.IsDone(other) && shop.Operations[other].Tools.Any(use => use.Tool == tool));
            return Missing($"{Quote(shop.Tools[tool].Id)} is still at {Words(holder)}.", ReportedState.Ended, holder);
        }

        var earlier = FirstUnfinished(operation);
        return earlier == operation ? null
            : floor.IsOpen(earlier) ? Missing($"Before it comes {Words(earlier)}, which has not started.", ReportedState.Started, earlier)
            : Missing($"Before it comes {Words(earlier)}, which has not ended on {Quote(MachineOf(earlier))}.", ReportedState.Ended, earlier);
    }

    private Verdict StartTime(int operation)
    {
        var (release, calendar) = (SimTime.Max(shop.Jobs[job].Release, shop.Operations[operation].Release), shop.Machines[machine].Calendar);
        var jobFree = faults.Interrupted.Where(lost => lost.Job == report.Job).Select(lost => SimTime.FromUnits(lost.End))
            .Concat(Predecessors(operation).Select(from => plan.Slots[from].End).DefaultIfEmpty(release)).Append(shop.Operations[operation].Release).Max();
        var at = calendar.NextOpen(SimTime.Max(NotBeforeHistory(), jobFree));

        // The reports of one load come one after the other.
        at = shop.Machines[machine].Batch is not null && floor[machine].Operations is [var first, ..] && jobFree <= plan.Slots[first].Start
            && !(LatestFault?.At > plan.Slots[first].Start.Units) ? plan.Slots[first].Start : at;
        return at <= now ? new Verdict.Taken(machine, operation, at)
            : new Verdict.Refused(
                release > now ? $"Job {Quote(report.Job)} is not released until {shop.InstantText(release)}." : $"{Machine} is off until {shop.InstantText(at)}.",
                "Send the report again then.");
    }

    private Verdict JudgeEnd()
    {
        var running = floor[machine].Operations.FirstOrDefault(operation => shop.JobOf(operation) == job && (Named ?? operation) == operation, Floor.None);
        var isRunning = running != Floor.None;
        var isRepeated = Named is { } named
            ? IsBegunHere(named) && floor.IsDone(named)
            : Route.Any(operation => IsBegunHere(operation) && floor.IsDone(operation)
                && (time <= plan.Slots[operation].End || (!isRunning && (!CanDoNext() || (time is null && operation + 1 == floor.FirstOpenOf(job))))));
        if (isRepeated)
        {
            return Repeated;
        }

        if (isRunning)
        {
            var at = SimTime.Max(NotBeforeHistory(), plan.Slots[running].Start);
            at = floor[machine].Operations.Any(floor.IsSuspended) ? shop.Machines[machine].Calendar.NextOpen(at) : at;
            return IsDown ? StillDown()
                : at > now ? new Verdict.Refused($"{Machine} is off until {shop.InstantText(at)}, and has not resumed its work.", "Send the report again then.")
                : new Verdict.Taken(machine, running, at);
        }

        var meant = Named ?? Route.FirstOrDefault(step => !floor.IsDone(step), shop.LastOperationOf(job));
        return !floor.IsOpen(meant) ? BegunElsewhere(meant)
            : shop.Operations[meant].PositionOf(machine) < 0 ? CannotDo(meant)
            : Missing($"{Machine} has not started {Words(meant)}.", ReportedState.Started, meant, machine);
    }

    /// <summary>A machine that is down fails anew only with a later time and a repair time of its own.</summary>
    private Verdict JudgeDown()
    {
        var isNew = LatestFault is not { } fault ? !IsDown
            : IsDown ? report.Repair is not null && report.Time > fault.At
            : !(report.Time <= fault.At && (time < EndOf(fault) || report.Repair == fault.Repair));
        return isNew ? new Verdict.Taken(machine, Floor.None, NotBeforeHistory()) : Repeated;
    }

    /// <summary>An <c>up</c> that belongs to an earlier fault must not end the present one.</summary>
    private Verdict JudgeUp() =>
        !IsDown || (report.Time < LatestFault?.At && faults.Faults.Exists(fault => fault.Machine == report.Machine && !faults.IsOpen(fault) && time <= EndOf(fault)))
            ? Repeated
            : new Verdict.Taken(machine, Floor.None, NotBeforeHistory());

    /// <summary>The report's time, but not before what is known to have happened on its machine. Setups and trips are only assumed, and give way.</summary>
    private SimTime NotBeforeHistory() =>
        Enumerable.Range(0, plan.Slots.Length)
            .Where(operation => IsBegunHere(operation) && (!shop.Machines[machine].IsUnlimited || report.State is ReportedState.Down or ReportedState.Up))
            .Select(operation => floor.IsDone(operation) ? plan.Slots[operation].End : plan.Slots[operation].Start)
            .Concat(faults.Faults.Where(fault => fault.Machine == report.Machine).Select(fault => faults.IsOpen(fault) ? SimTime.FromUnits(fault.At) : EndOf(fault)))
            .Append(time ?? now)
            .Max();

    private bool IsBegunHere(int operation) => !floor.IsOpen(operation) && plan.Slots[operation].Machine == machine;

    private IEnumerable<int> Predecessors(int operation) =>
        floor.LinksInto(operation).Select(link => floor.Shop.Precedence.Links[link].From).Where(from => from >= 0);

    /// <summary>The operation itself, or the earliest before it that has not ended.</summary>
    private int FirstUnfinished(int operation) => Predecessors(operation).Where(from => !floor.IsDone(from)).Select(FirstUnfinished).FirstOrDefault(operation);

    /// <summary>Of a job with branches, the first open operation that this machine could start.</summary>
    private int NextHere() => !shop.Uses(ShopFeatures.Branches) ? floor.FirstOpenOf(job) : Route.FirstOrDefault(
        operation => floor.IsOpen(operation) && shop.Operations[operation].PositionOf(machine) >= 0 && FirstUnfinished(operation) == operation,
        floor.FirstOpenOf(job));

    private bool CanDoNext() => NextHere() is var next && next <= shop.LastOperationOf(job) && shop.Operations[next].PositionOf(machine) >= 0;

    private string MachineOf(int operation) => shop.Machines[plan.Slots[operation].Machine].Id;

    // As the pages count, from 1.
    private string Words(int operation) => $"step {shop.IndexOf(operation) + 1} of job {Quote(shop.Jobs[shop.JobOf(operation)].Id)}";

    private Verdict.Refused StillDown() =>
        new($"{Machine} is down.", "Report that it is up, then send this again.", new MachineReport(report.Machine, ReportedState.Up) { Time = (time ?? now).Units });

    private Verdict.Refused CannotDo(int operation) =>
        new($"{Machine} cannot do {Words(operation)}, which is planned on {Quote(MachineOf(operation))}.", "Check the job and the machine, and report any earlier operation that is missing.");

    private Verdict.Refused BegunElsewhere(int operation) =>
        new($"{Quote(MachineOf(operation))} has {(floor.IsDone(operation) ? "done" : "started")} {Words(operation)}.",
            "Check the job and the machine. Work that is done again needs an order of its own.");

    /// <summary>The remedy guesses that the work took its planned time, and ended just before this report.</summary>
    private Verdict.Refused Missing(string reason, ReportedState state, int operation, int? on = null)
    {
        var (where, isStart) = (on ?? plan.Slots[operation].Machine, state == ReportedState.Started);
        var at = SimTime.Max(SimTime.Zero, (time ?? now) - (isStart ? shop.Operations[operation].DurationOn(where) : SimTime.Zero));
        var remedy = new MachineReport(shop.Machines[where].Id, state) { Job = shop.Jobs[shop.JobOf(operation)].Id, Index = shop.IndexOf(operation), Time = at.Units };
        return new(reason, $"Report its {(isStart ? "start" : "end")}, then send this again.", remedy);
    }
}
