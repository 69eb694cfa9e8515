using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using static PetNMA.Shared.Runs.Intervention;

namespace PetNMA.Simulation.Tests.Runs.Storms;

/// <summary>What an operator who looks at a snapshot might ask for.</summary>
internal sealed class StormCommands(Random random, ShopDocument shop, Works? works = null)
{
    private int jobs;

    public Intervention Any(RunSnapshot seen)
    {
        var (planned, running) = (AnyStep(seen, OperationState.Planned), AnyStep(seen, OperationState.Running));
        if (works is { } features && random.Next(3) == 0)
        {
            return OfWorks(seen, features, planned);
        }

        var pin = seen.Pins.Count == 0 ? new Pin() : seen.Pins[random.Next(seen.Pins.Count)];
        return random.Next(18) switch
        {
            0 when works is null => new AddOrder(StormShop.WithFamilies(random, StormShop.Job(random, $"N_{++jobs}", shop.Machines),
                StormShop.FamiliesOf(shop.Jobs)) with
            { Release = Soon(seen) }),
            1 => new AddOrder(new JobDocument { Id = $"N_{++jobs}", Due = Soon(seen), Weight = 5, Operations = [] }, Like: planned.Job),
            2 => new CancelOrder((Half() ? planned : running).Job),
            3 => new ChangeOrder(planned.Job, Half() ? Soon(seen) : null, Half() ? random.Next(4) : null),
            4 or 5 or 6 => new ReportProgress(running.Job, running.Index, random.Next(3) == 0 ? 0 : StormShop.Time(random)),
            7 or 8 => new AddStop(random.Next(4) == 0 ? null : AnyMachine(), Half() ? null : Soon(seen), StormShop.Length(random)),
            9 or 10 => new PinOperation(planned.Job, planned.Index, Half() ? null : AnyMachine()),
            11 or 12 => new KeepNext(StormShop.Length(random) * 4),
            13 or 14 => Correction(seen),
            15 or 16 => ChangeOfStop(seen),
            _ => new Unpin(pin.Job, pin.Index),
        };
    }

    /// <summary>One that the run must refuse.</summary>
    public Intervention Bad(RunSnapshot seen)
    {
        var (planned, done) = (AnyStep(seen, OperationState.Planned), AnyStep(seen, OperationState.Done));
        Intervention[] commands =
        [
            new AddOrder(new JobDocument { Id = planned.Job, Operations = [] }, Like: planned.Job),
            new AddOrder(new JobDocument { Id = "new", Operations = [new() { Station = "nowhere", Duration = 1 }] }),
            new CancelOrder(seen.Jobs.FirstOrDefault(job => job.State is JobState.Done or JobState.Cancelled)?.Id ?? "nobody"),
            new ChangeOrder(planned.Job, Due: 5, Weight: -1),
            new ReportProgress(planned.Job, planned.Index, 1),
            new ReportProgress(done.Job, done.Index, 1),
            new AddStop(AnyMachine(), 0, seen.Time),
            new PinOperation(done.Job, done.Index),
            new PinOperation(planned.Job, 99),
            new KeepNext(double.NaN),
            .. works is null ? [] : new Intervention[] { new AddAbsence("nobody"), new AddAbsence("P_0", Duration: 0), new EndAbsence("nobody") },
            new Unpin(planned.Job),
        ];
        return commands[random.Next(commands.Length)];
    }

    private Intervention OfWorks(RunSnapshot seen, Works features, PlannedOperation planned)
    {
        var worker = seen.Workers?[random.Next(seen.Workers.Count)].Id;
        var away = seen.Workers?.FirstOrDefault(status => status.State == WorkerState.Absent)?.Id;
        return random.Next(worker is null ? 2 : 8) switch
        {
            0 => new AddOrder(WorksShop.Enriched(random, NewJob(), shop, features, [.. seen.Jobs.Select(job => job.Id)]) with { Release = Soon(seen) }),
            1 => new CancelOrder(seen.Jobs.SelectMany(job => job.Needs ?? []).FirstOrDefault()?.Job ?? planned.Job),
            2 => new EndAbsence(worker!),
            3 or 4 when away is not null => new EndAbsence(away),
            _ => new AddAbsence(worker!, Half() ? null : Soon(seen), Half() ? null : 3 * StormShop.Length(random)),
        };

        JobDocument NewJob() => StormShop.WithFamilies(
            random, StormShop.Job(random, $"N_{++jobs}", shop.Machines), shop.Setups is null ? []
                : [.. StormShop.FamiliesOf(shop.Jobs), $"new {random.Next(3)}"]);
    }

    private CorrectRepair Correction(RunSnapshot seen)
    {
        var down = seen.Machines.FirstOrDefault(machine => machine.State == MachineState.Down)?.Id ?? AnyMachine();
        return random.Next(3) == 0 ? new(down, Half() ? null : StormShop.Length(random), UntilRepaired: true) : new(down, StormShop.Time(random));
    }

    private ChangeStop ChangeOfStop(RunSnapshot seen)
    {
        var stops = seen.Calendars.SelectMany(calendar => calendar.Stops ?? [], (calendar, stop) => (calendar.Machine, stop.Start)).ToList();
        var (machine, from) = stops.Count == 0 ? (AnyMachine(), 0) : stops[random.Next(stops.Count)];
        return new ChangeStop(Half() ? null : machine, from, null, Half() ? 0 : StormShop.Length(random));
    }

    private bool Half() => random.Next(2) == 0;

    private double Soon(RunSnapshot seen) => Math.Max(0, Math.Floor(seen.Time) + random.Next(-1, 8));

    private string AnyMachine() => shop.Machines[random.Next(shop.Machines.Count)].Id;

    private PlannedOperation AnyStep(RunSnapshot seen, OperationState state) => seen.Plan.Operations.Where(step => step.State == state).ToList() is [_, ..] steps
        ? steps[random.Next(steps.Count)]
        : new PlannedOperation("nobody", 0, "", 0, 0);
}
