using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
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
    private readonly Calendar[] hours;
    private readonly Wear?[] wear;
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
            Absences = saved.Absences.ConvertAll(absence => absence with { Estimates = null }),
        };

        (unknownRepairs, knownBackAt, workDone, wear) = (new ImmutableArray<UnknownRepair>[machines], new SimTime[machines], new SimTime?[machines], new Wear?[machines]);
        hours = [.. Enumerable.Range(0, machines).Select(run.Floor.HoursOf)];
        var open = saved.Faults.Open.ToLookup(entry => entry.Fault.Machine);
        NoteLostAttempts(saved.Faults.Interrupted);
        for (var machine = 0; machine < machines; machine++)
        {
            NoteRepairs(machine, [.. open[Shop.Machines[machine].Id]]);
            NoteWork(machine, run);
            wear[machine] = saved.Failures.BusyWear[machine] is { } next ? new Wear(next.DrawnFrom) : null;
        }

        var pending = saved.Failures.Pending.ToLookup(entry => entry.Origin, entry => entry.Failure);
        foreach (var failure in pending[FailureOrigin.Wear])
        {
            wear[failure.Machine] = WearBefore(failure, saved.Faults.Faults);
        }

        // A run that was stored without its scenario's span drew over its first plan.
        scenarioFaults = [.. pending[FailureOrigin.Scenario].Select(failure => (failure.DrawnFrom, failure.DrawnUntil > SimTime.Zero ? failure.DrawnUntil : SimTime.FromUnits(run.FirstPlan.Makespan)))];
        AwaitedMachines = [.. saved.Faults.Open.Where(entry => entry.Repair == SimTime.Never).Select(entry => entry.Fault.Machine).Distinct()];
        IsCertain = run.Floor.OperationsLeft == 0
            || (Shop.Rules.Variation == 0 && scenarioFaults.IsEmpty && wear.All(since => since is null) && unknownRepairs.All(repairs => repairs.IsEmpty));
    }

    public Shop Shop => setup.Shop;

    public SimTime Now => expected.Now;

    /// <summary>All futures are the same.</summary>
    public bool IsCertain { get; }

    public IReadOnlyList<string> AwaitedMachines { get; }

    private FailureModel Model => setup.Failures;

    public static SimTime BusyTimeOf(SavedMachine token, SimTime now) =>
        token.Tally.BusyTime + (token is { Duty: Duty.Work or Duty.Setup, IsOff: false } ? now - token.Tally.Since : SimTime.Zero);

    /// <summary>The future as a run, for the engine to play.</summary>
    public Run Begin(Future future) => RunCopies.Restore(setup with { WorkTimes = future.WorkTimes }, future.Start);

    /// <summary>By job, once the engine has played. A cancelled job leaves the future's shop if its one attempt is lost there.</summary>
    public double[] EndsIn(Run future) =>
    [
        .. Shop.Jobs.Select((job, number) =>
            (future.Shop == Shop ? number : future.Shop.FindJob(job.Id)) is { } there ? future.Plan.EndOf(future.Shop, there).Units : Now.Units),
    ];

    /// <summary>A future in which all goes as planned, but for this failure.</summary>
    public Future AsPlanned(Failure? failure = null) => new(
        failure is { } only ? expected with { Failures = expected.Failures with { Pending = [new PendingFailure(only, FailureOrigin.Script, 0)], Added = 1 } } : expected,
        new WorkTimes(null));

    /// <summary>A future in which all that is unknown is drawn, given what has been seen.</summary>
    public Future Sample(long seed)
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
        return new Future(expected with { Seed = seed, Machines = machines.MoveToImmutable(), Failures = failures }, workTimes);
    }

    private static SavedMachine AsExpected(SavedMachine machine) => machine with
    {
        WorkLeft = machine.ExpectedWorkLeft,
        ReadyAt = machine.Duty is Duty.Work or Duty.Repair ? machine.ExpectedEnd : machine.ReadyAt,
        Load = ImmutableArray.CreateRange(machine.Load, share => share with { ReadyAt = share.ExpectedEnd, WorkLeft = share.ExpectedWorkLeft }),
    };

    /// <summary>An operation is as slow in every attempt, so a lost one tells how long it takes at least.</summary>
    private void NoteLostAttempts(IEnumerable<LostAttempt> attempts)
    {
        foreach (var lost in attempts)
        {
            if (Shop.FindJob(lost.Job) is { } job && Shop.FindOperation(job, lost.Index) is { } operation && Shop.FindMachine(lost.Machine) is { } machine)
            {
                // Attended work may have paused for a worker, and a load lasts as long as its longest.
                var tells = Shop.AttendanceOf(operation, machine) != Attendance.Always && Shop.Machines[machine].Batch is null;
                var work = Shop.Machines[machine].Calendar.WorkBetween(SimTime.FromUnits(lost.Start), SimTime.FromUnits(lost.End));
                NoteLasted(operation, machine, tells ? work : SimTime.Zero);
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
        var token = expected.Machines[machine];
        if (token.Operation != Floor.None)
        {
            var described = run.Describe(token.Operation);
            var whole = SimTime.FromUnits((described.Segments ?? [new(described.Start, described.End)]).Sum(piece => piece.End - piece.Start));
            var done = SimTime.Max(
                SimTime.Zero, whole - (token.IsSuspended ? token.ExpectedWorkLeft : hours[machine].WorkBetween(Now, token.ExpectedEnd)));
            NoteLasted(token.Operation, machine, done);

            // Work whose length differs from the planned one has had the floor's word on what is left.
            workDone[machine] = whole == Shop.Operations[token.Operation].DurationOn(machine) ? done : null;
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
               let estimate = expected.Machines[machine].ExpectedEnd.Units - open.Fault.At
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
        if (workDone[machine] is not { } done || workTimes.Of(Shop, saved.Operation, machine) is not { } whole)
        {
            return saved;
        }

        var left = SimTime.Max(SimTime.Tick, whole - done);
        return saved.IsSuspended ? saved with { WorkLeft = left } : saved with { ReadyAt = hours[machine].EndOf(Now, left) };
    }

    /// <summary>An uptime begins where the last repair was drawn to end, and the floor sees the end of a hidden one only if it runs its course.</summary>
    private Wear WearBefore(Failure next, ImmutableList<Fault> faults)
    {
        if (next.LastFailedAt is not { } failedAt || Model.Settings.HideRepairs != true)
        {
            return new Wear(next.DrawnFrom);
        }

        // A fault that has left the list shows nothing of its repair.
        var shown = faults.Where(fault => fault.Machine == Shop.Machines[next.Machine].Id && SimTime.FromUnits(fault.At) == failedAt).Select(fault => fault.Repair).DefaultIfEmpty(0).ToList();
        return shown.Contains(null) ? new Wear(Since: null)
            : shown.Exists(repair => failedAt + SimTime.FromUnits(repair!.Value) == next.DrawnFrom) ? new Wear(next.DrawnFrom)
            : new Wear(failedAt, RepairedAfter: SimTime.FromUnits(shown.Max()!.Value));
    }

    private Failure? DrawWear(SavedMachine saved, int machine, ref RandomStream stream)
    {
        if (wear[machine] is not var (known, repairedAfter) || Model.UptimesOf(machine) is not { } uptimes)
        {
            return null;
        }

        var since = (known ?? saved.ReadyAt) + (repairedAfter is { } least ? Model.RepairsOf(machine).DrawBeyond(least, ref stream) : SimTime.Zero);
        var reached = uptimes.CountsBusyTime ? BusyTimeOf(saved, Now) : Now;
        var at = since + uptimes.DrawBeyond(SimTime.Max(SimTime.Zero, reached - since), ref stream);
        return new Failure(machine, at, Model.RepairsOf(machine).Draw(ref stream)) { IsDrawn = true, CountsBusyTime = uptimes.CountsBusyTime };
    }

    /// <param name="Since">Where the uptime begins; null for the end of the repair that is under way.</param>
    /// <param name="RepairedAfter">Set if a hidden repair was cut short after so long. The uptime begins later by its whole length, which is drawn again.</param>
    private readonly record struct Wear(SimTime? Since, SimTime? RepairedAfter = null);

    private readonly record struct UnknownRepair(SimTime Since, LogNormalTime Time);
}
