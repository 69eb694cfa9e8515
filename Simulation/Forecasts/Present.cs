using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Forecasts;

/// <summary>
/// A run as its floor knows it, from which futures begin. Its seed, its streams, its pending draws and the real ends of
/// its work and repairs are all wiped here, so that no future can depend on them.
/// </summary>
internal sealed class Present
{
    private readonly RunSetup setup;
    private readonly SavedRun expected;
    private readonly ImmutableArray<UnknownRepair>[] unknownRepairs;
    private readonly SimTime[] knownBackAt;
    private readonly SimTime?[] workDone;
    private readonly SimTime?[] wearingSince;
    private readonly ImmutableArray<(SimTime From, SimTime Until)> scenarioFaults;
    private readonly Dictionary<(string Job, int Index), double> lasted = [];

    public Present(Run run)
    {
        var (saved, machines) = (run.Save(), run.Shop.Machines.Length);

        // A real clock does not wait for searches. None is ever answered, which leaves the right shift.
        setup = run.Setup.Again(seed: 0, new ClockSettings(ClockMode.Real), run.Failures).ForJobsOf(run.Floor.Net);
        expected = saved with
        {
            Seed = 0,
            Clock = setup.Clock,
            Shop = null,
            Machines = [.. saved.Machines.Select(AsExpected)],
            Rescheduling = new SavedRescheduling(0, [], null, null),
            Failures = new SavedFailures(run.Failures.Settings, [.. new SavedStreams?[machines]], [.. new Failure?[machines]], [], 0, 0, 0),
            Faults = new SavedFaults(0, [], [], [], []),
            Work = saved.Work with { Outages = saved.Work.Outages.RemoveAll(entry => entry.Outages[^1].End != SimTime.Never) },
            Orders = null,
        };

        (unknownRepairs, knownBackAt, workDone, wearingSince) = (new ImmutableArray<UnknownRepair>[machines], new SimTime[machines], new SimTime?[machines], new SimTime?[machines]);
        var open = saved.Faults.Open.ToLookup(entry => entry.Fault.Machine);
        NoteLostAttempts(saved.Faults.Interrupted);
        for (var machine = 0; machine < machines; machine++)
        {
            NoteRepairs(machine, [.. open[Shop.Machines[machine].Id]]);
            NoteWork(machine, run);
            wearingSince[machine] = saved.Failures.BusyWear[machine]?.DrawnFrom;
        }

        var pending = saved.Failures.Pending.ToLookup(entry => entry.Origin, entry => entry.Failure);
        foreach (var failure in pending[FailureOrigin.Wear])
        {
            wearingSince[failure.Machine] = failure.DrawnFrom;
        }

        // A run that was stored without its scenario's span drew over its first plan.
        scenarioFaults = [.. pending[FailureOrigin.Scenario].Select(failure => (failure.DrawnFrom, failure.DrawnUntil > SimTime.Zero ? failure.DrawnUntil : SimTime.FromUnits(run.FirstPlan.Makespan)))];
        AwaitedMachines = [.. saved.Faults.Open.Where(entry => entry.Repair == SimTime.Never).Select(entry => entry.Fault.Machine).Distinct()];
        IsCertain = run.Floor.OperationsLeft == 0
            || (Shop.Rules.Variation == 0 && scenarioFaults.IsEmpty && wearingSince.All(since => since is null) && unknownRepairs.All(repairs => repairs.IsEmpty));
    }

    public Shop Shop => setup.Shop;

    public SimTime Now => expected.Now;

    /// <summary>All futures are the same.</summary>
    public bool IsCertain { get; }

    public IReadOnlyList<string> AwaitedMachines { get; }

    private FailureModel Model => setup.Failures;

    /// <summary>A future in which all goes as planned, but for this failure.</summary>
    public Run AsPlanned(Failure? failure = null) => Run.Restore(
        setup with { WorkTimes = new WorkTimes(null) },
        failure is { } only ? expected with { Failures = expected.Failures with { Pending = [new PendingFailure(only, FailureOrigin.Script, 0)], Added = 1 } } : expected);

    /// <summary>A future in which all that is unknown is drawn, given what has been seen.</summary>
    public Run Sample(long seed)
    {
        var (machines, busyWear, workTimes) = (expected.Machines.ToBuilder(), expected.Failures.BusyWear.ToBuilder(), new WorkTimes(seed, lasted));
        var pending = ImmutableArray.CreateBuilder<PendingFailure>();
        for (var machine = 0; machine < machines.Count; machine++)
        {
            var stream = RandomStream.For(seed, "ahead", machine);
            machines[machine] = WithRealWork(WithRealRepair(machines[machine], machine, ref stream), machine, workTimes);
            if (DrawWear(machines[machine], machine, ref stream) is not { } failure)
            {
                continue;
            }

            if (failure.CountsBusyTime)
            {
                busyWear[machine] = failure;
            }
            else
            {
                pending.Add(new PendingFailure(failure, FailureOrigin.Wear, pending.Count));
            }
        }

        var scenarios = RandomStream.For(seed, "scenario");
        foreach (var (from, until) in scenarioFaults)
        {
            var (machine, at) = (scenarios.Next(machines.Count), Model.Scenario!.DrawInstantAfter(Now, from, until, ref scenarios));
            pending.Add(new PendingFailure(new Failure(machine, at, Model.RepairsOf(machine).Draw(ref scenarios)) { IsDrawn = true }, FailureOrigin.Scenario, pending.Count));
        }

        var failures = expected.Failures with { BusyWear = busyWear.MoveToImmutable(), Added = pending.Count, Pending = pending.DrainToImmutable() };
        return Run.Restore(setup with { WorkTimes = workTimes }, expected with { Seed = seed, Machines = machines.MoveToImmutable(), Failures = failures });
    }

    private static SavedMachine AsExpected(SavedMachine machine) => machine with
    {
        Post = machine.Post with { WorkLeft = machine.Post.ExpectedWorkLeft },
        ReadyAt = machine.Post.Duty is Duty.Work or Duty.Repair ? machine.Post.ExpectedEnd : machine.ReadyAt,
    };

    /// <summary>An operation is as slow in every attempt, so a lost one tells how long it takes at least.</summary>
    private void NoteLostAttempts(IEnumerable<LostAttempt> attempts)
    {
        foreach (var lost in attempts)
        {
            if (Shop.FindJob(lost.Job) is { } job && lost.Index < Shop.Jobs[job].Route.Length && Shop.FindMachine(lost.Machine) is { } machine)
            {
                NoteLasted(Shop.FirstOperationOf(job) + lost.Index, machine, Shop.Machines[machine].Calendar.WorkBetween(SimTime.FromUnits(lost.Start), SimTime.FromUnits(lost.End)));
            }
        }
    }

    private void NoteLasted(int operation, int machine, SimTime work)
    {
        var (key, step) = ((Shop.Jobs[Shop.JobOf(operation)].Id, Shop.IndexOf(operation)), Shop.Operations[operation]);
        if (step.PositionOf(machine) >= 0 && step.DurationOn(machine) is { Ticks: > 0 } planned)
        {
            lasted[key] = Math.Max(lasted.GetValueOrDefault(key), work.Units / planned.Units);
        }
    }

    private void NoteWork(int machine, Run run)
    {
        var post = expected.Machines[machine].Post;
        if (post.Operation != Floor.None)
        {
            var described = run.Describe(post.Operation);
            var whole = SimTime.FromUnits((described.Segments ?? [new(described.Start, described.End)]).Sum(piece => piece.End - piece.Start));
            var done = SimTime.Max(SimTime.Zero, whole - (post.IsSuspended ? post.ExpectedWorkLeft : Shop.Machines[machine].Calendar.WorkBetween(Now, post.ExpectedEnd)));
            NoteLasted(post.Operation, machine, done);

            // Work whose length differs from the planned one has had the floor's word on what is left.
            workDone[machine] = whole == Shop.Operations[post.Operation].DurationOn(machine) ? done : null;
        }
    }

    private void NoteRepairs(int machine, List<OpenFault> faults)
    {
        var usual = Model.RepairsOf(machine);
        knownBackAt[machine] = faults.Select(open => SimTime.FromUnits(open.Fault.At + (open.Fault.Repair ?? 0))).DefaultIfEmpty().Max();
        unknownRepairs[machine] =
        [
            .. from open in faults
               where open.Fault.Repair is null
               let estimate = expected.Machines[machine].Post.ExpectedEnd.Units - open.Fault.At
               select new UnknownRepair(SimTime.FromUnits(open.Fault.At), open.Repair == SimTime.Never ? usual with { Median = estimate * Math.Exp(-usual.LogVariance / 2) } : usual),
        ];
    }

    private SavedMachine WithRealRepair(SavedMachine saved, int machine, ref RandomStream stream)
    {
        var back = knownBackAt[machine];
        foreach (var (since, time) in unknownRepairs[machine])
        {
            // The machine is down, so one of its faults lasts beyond now: the latest, unless a known one does.
            var mustLast = back <= Now && since == unknownRepairs[machine][^1].Since;
            back = SimTime.Max(back, since + (mustLast ? time.DrawBeyond(Now - since, ref stream) : time.Draw(ref stream)));
        }

        return unknownRepairs[machine].IsEmpty ? saved : saved with { ReadyAt = back };
    }

    private SavedMachine WithRealWork(SavedMachine saved, int machine, WorkTimes workTimes)
    {
        if (workDone[machine] is not { } done || workTimes.Of(Shop, saved.Post.Operation, machine) is not { } whole)
        {
            return saved;
        }

        var left = SimTime.Max(SimTime.Tick, whole - done);
        return saved.Post.IsSuspended ? saved with { Post = saved.Post with { WorkLeft = left } } : saved with { ReadyAt = Shop.Machines[machine].Calendar.EndOf(Now, left) };
    }

    private Failure? DrawWear(SavedMachine saved, int machine, ref RandomStream stream)
    {
        if (wearingSince[machine] is not { } since || Model.UptimesOf(machine) is not { } uptimes)
        {
            return null;
        }

        var (post, reached) = (saved.Post, Now);
        if (uptimes.CountsBusyTime)
        {
            reached = post.Tally.BusyTime + (post is { Duty: Duty.Work or Duty.Setup, IsOff: false } ? Now - post.Tally.Since : SimTime.Zero);
        }
        else if (since > Now && Model.Settings.HideRepairs == true)
        {
            // The uptime begins where a hidden repair ends, and that end has just been drawn again.
            since = post.Duty == Duty.Repair ? saved.ReadyAt : Now;
        }

        var at = since + uptimes.DrawBeyond(SimTime.Max(SimTime.Zero, reached - since), ref stream);
        return new Failure(machine, at, Model.RepairsOf(machine).Draw(ref stream)) { IsDrawn = true, CountsBusyTime = uptimes.CountsBusyTime };
    }

    private readonly record struct UnknownRepair(SimTime Since, LogNormalTime Time);
}
