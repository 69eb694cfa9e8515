using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs.Resources;

/// <param name="Estimates">Set if only a report can end it: how many of its expected ends have passed.</param>
internal sealed record Absence(int Worker, SimTime From, SimTime Until, int? Estimates = null);

/// <summary>The workers who are sick or have left early. Each absence is a stop in its worker's calendar, beside those of the shop's file.</summary>
internal sealed class Absences(Run run)
{
    private const int HoursOfTheFirstEstimate = 12;
    private const int OperationsOfTheFirstEstimate = 4;

    public ImmutableList<Absence> All
    {
        get;
        set => (field, NextAt) = (value, value.Where(absence => absence.Estimates is not null).Select(absence => absence.Until).Append(SimTime.Never).Min());
    } = [];

    /// <summary>When the next estimate passes.</summary>
    public SimTime NextAt { get; private set; } = SimTime.Never;

    /// <summary>Work is stuck for want of somebody whose return virtual time has stopped estimating.</summary>
    public bool IsGivenUp => NextAt != SimTime.Never && All.Exists(absence => absence.Estimates >= Breakdowns.EstimatesInVirtualTime
        && Stuck().Any(stuck => stuck.Workers.Contains(absence.Worker)));

    /// <summary>The absence that keeps a worker away, or has sent them home before their hours ended.</summary>
    public Absence? Of(int worker) => !All.IsEmpty && run.Floor.AwaySince(worker) is { } since
        ? All.Where(absence => absence.Worker == worker && absence.Until > since && absence.From < run.Shop.Workers[worker].Calendar.NextOpen(run.Now))
            .MaxBy(absence => (absence.Estimates is not null, absence.Until))
        : null;

    /// <summary>The operations that only absent workers can do, in the plan's order.</summary>
    public IEnumerable<(int Operation, List<int> Workers)> Stuck()
    {
        var (shop, floor) = (run.Shop, run.Floor);
        var absent = Enumerable.Range(0, shop.Workers.Length).Where(worker => Of(worker) is not null).ToHashSet();
        foreach (var operation in run.Plan.Order.Where(operation => absent.Count > 0 && !floor.IsDone(operation)))
        {
            var (step, planned) = (shop.Operations[operation], run.Plan.Slots[operation].Machine);
            var isBound = !floor.IsOpen(operation) || step.RunningOn is not null || run.PinBoard.Machines.ContainsKey(operation);
            int[] machines = isBound ? [planned] : [.. step.Alternatives.Select(choice => choice.Machine)];
            if (machines.All(machine => floor.NeedsWorker(operation, machine)
                && shop.WorkersFor(operation, machine).All(time => absent.Contains(time.Worker))))
            {
                yield return (operation,
                    [.. machines.SelectMany(machine => shop.WorkersFor(operation, machine)).Select(time => time.Worker).Distinct().Order()]);
            }
        }
    }

    /// <param name="until">Null if only a report can end it.</param>
    public void Add(int worker, SimTime from, SimTime? until)
    {
        var oldest = run.Plan.Slots.Select(slot => slot.SetupStart).Append(run.Now).Min();
        var absence = new Absence(worker, from, until ?? Estimate(worker, from, SimTime.Zero), until is null ? 0 : null);
        Tell(absence);
        Change(All.RemoveAll(old => old.Until < oldest).Add(absence), Disturbance(absence));
    }

    /// <summary>What has passed of them stays.</summary>
    public void End(int worker, List<Absence> ending)
    {
        var id = run.Shop.Workers[worker].Id;
        ending.ForEach(absence => run.Record(new RunEvent { Kind = EventKind.AbsenceEnded, Worker = id, At = absence.From.Units }));
        var passed = ending.Where(absence => absence.From < run.Now).Select(absence => absence with { Until = run.Now, Estimates = null });
        Change(All.RemoveAll(ending.Contains).AddRange(passed), new Disturbance(RescheduleCause.AbsenceEnded) { Worker = id });
    }

    public void RenewEstimates()
    {
        if (NextAt > run.Now)
        {
            return;
        }

        // All are put right before the plan is mended, or it would count on the others.
        var passed = All.FindAll(absence => absence.Estimates is not null && absence.Until <= run.Now);
        var renewed = passed.ConvertAll(absence =>
            absence with { Until = Estimate(absence.Worker, run.Now, run.Now - absence.From), Estimates = absence.Estimates + 1 });
        renewed.ForEach(Tell);
        Change(All.RemoveAll(passed.Contains).AddRange(renewed), Disturbance(renewed[0]));
    }

    /// <summary>The first shift after half a day, or after half of the time so far.</summary>
    private SimTime Estimate(int worker, SimTime from, SimTime soFar)
    {
        var least = run.Shop.Rules.Epoch is null
            ? new SimTime(Math.Max(1, OperationsOfTheFirstEstimate * run.Shop.MeanOperationTime.Ticks))
            : SimTime.FromUnits(TimeSpan.FromHours(HoursOfTheFirstEstimate).TotalSeconds / run.Shop.TimeUnit.Seconds);
        return run.Setup.Shop.Workers[worker].Calendar.NextOpen(from + SimTime.Max(least, new SimTime(soFar.Ticks / 2)));
    }

    private void Tell(Absence absence) => run.Record(
        new RunEvent { Kind = EventKind.AbsenceAdded, Worker = run.Shop.Workers[absence.Worker].Id, At = absence.From.Units, Until = absence.Until.Units });

    private Disturbance Disturbance(Absence absence) =>
        new(RescheduleCause.Absence) { Worker = run.Shop.Workers[absence.Worker].Id, ExpectedEnd = absence.Until, IsEstimate = absence.Estimates is not null };

    private void Change(ImmutableList<Absence> absences, Disturbance disturbance)
    {
        var workers = run.Shop.Workers.Select((worker, number) =>
        {
            var stops = absences.Where(absence => absence.Worker == number).Select(absence => new Interval(absence.From, absence.Until));
            var own = run.Setup.Shop.Workers[number].Calendar;
            return absences.Where(absence => absence.Worker == number).SequenceEqual(All.Where(absence => absence.Worker == number))
                ? worker
                : worker with { Calendar = new Calendar(own.Shifts, own.Stops.AddRange(stops)) };
        });
        var shop = run.Shop.With(run.Shop.Machines, run.Shop.Jobs, run.Shop.Rules with { Workers = [.. workers] });
        All = absences;
        run.Disturb(disturbance with { Shop = shop });
    }
}
