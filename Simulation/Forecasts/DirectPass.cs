using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Forecasts;

/// <summary>
/// Gives the ends that the engine would, by going through the plan's order instead of mending the plan at each surprise.
/// Under right shift an operation starts once its job and machine are ready. Its planned start holds it back only until
/// anything in the shop ends early, since the whole plan then moves up.
/// </summary>
internal sealed class DirectPass
{
    // As Effort counts.
    public const long PerDraw = 4;

    // A machine ahead knows its hours and its failures, and the kernel tells when work arrives.
    private const ShopFeatures Supported = ShopFeatures.Setups | ShopFeatures.Transport | ShopFeatures.Calendars | ShopFeatures.Branches | ShopFeatures.Waits;

    private readonly Run planned;
    private readonly Shop shop;
    private readonly Timeline timeline;
    private readonly Step[] steps;
    private readonly SimTime[] work;
    private readonly MachineAhead[] machines;
    private readonly SimTime frozenUntil;
    private readonly bool hasSetups;
    private readonly bool countsPieces;
    private SimTime endedEarlyAt;
    private SimTime heldUntil;

    /// <param name="planned">The present, with all as it is expected.</param>
    public DirectPass(Run planned)
    {
        (this.planned, shop) = (planned, planned.Shop);
        var problem = FloorProblem.Of(planned.Floor, planned.Plan, planned.Setup.Objective, [], planned.Now);
        frozenUntil = SimTime.FromUnits(planned.Pins.Max(pin => pin.Until) ?? 0);
        machines = [.. shop.Machines.Select((_, machine) => new MachineAhead(shop, machine, planned.Failures))];
        hasSetups = Enumerable.Range(0, machines.Length).Any(machine => planned.Floor[machine].Duty == Duty.Setup);
        countsPieces = shop.Jobs.Any(job => job.Route.Any(step => step.Alternatives.Any(choice => shop.CountsPieces(job, step, choice.Machine))));
        int[] open = [.. planned.Plan.Order.Where(problem.IsOpen)];
        hasSetups |= open.Any(operation => problem.Current!.Slots[operation].SetupLead > SimTime.Zero);
        (timeline, work, steps) =
            (problem.NewTimeline(), new SimTime[open.Length], Array.ConvertAll(open, operation => StepOf(operation, planned.Plan.Slots[operation])));

        Step StepOf(int operation, Slot slot) => new(operation, slot.Machine, slot.Start, shop.Operations[operation].DurationOn(slot.Machine));
    }

    /// <summary>The work of all passes so far, as <see cref="Effort"/> counts.</summary>
    public long Spent { get; private set; }

    /// <summary>Those met in the latest pass.</summary>
    public int Faults => machines.Sum(machine => machine.Faults);

    /// <summary>
    /// By job. Null where only the engine can tell, because the outcome rests on what the plan expected along the way: a setup
    /// begins by the expected arrival of its job, and a frozen stretch keeps the expected starts.
    /// </summary>
    public double[]? EndsIn(Future future)
    {
        if (hasSetups || countsPieces || !shop.UsesOnly(Supported))
        {
            return null;
        }

        var varies = false;
        for (var step = 0; step < steps.Length; step++)
        {
            var drawn = future.WorkTimes.Of(shop, steps[step].Operation, steps[step].Machine);
            (work[step], varies) = (drawn ?? steps[step].Duration, varies || drawn is not null);
        }

        Spent += (varies ? PerDraw * steps.Length : 0) + (PerDraw * (shop.Jobs.Length + machines.Length + future.Start.Failures.Pending.Length));
        PendingFailure[] failures = [.. future.Start.Failures.Pending.OrderBy(pending => pending.Failure.At)];
        if (!TryPass(future, failures, movesUpAt: SimTime.Never))
        {
            return null;
        }

        // Up to the first early end, that pass is right whatever follows.
        var (movesUpAt, mattersUntil) = (endedEarlyAt, SimTime.Max(heldUntil, frozenUntil));
        foreach (var machine in machines)
        {
            var before = machine.Faults;
            machine.Idle(SimTime.Min(movesUpAt, mattersUntil));
            (movesUpAt, Spent) = (SimTime.Min(movesUpAt, machine.BackEarlyAt), Spent + (PerDraw * (machine.Faults - before)));
            if (machine.IsSwamped)
            {
                return null;
            }
        }

        return movesUpAt >= frozenUntil && (movesUpAt >= heldUntil || TryPass(future, failures, movesUpAt)) ? JobEnds() : null;
    }

    private double[] JobEnds() => [.. Enumerable.Range(0, shop.Jobs.Length).Select(job => Schedule.EndOf(shop, timeline.Slots, job).Units)];

    private bool TryPass(Future future, PendingFailure[] failures, SimTime movesUpAt)
    {
        (endedEarlyAt, heldUntil) = (SimTime.Never, SimTime.Zero);
        timeline.Reset();
        Array.ForEach(machines, machine => machine.Begin(future));
        Array.ForEach(failures, pending => machines[pending.Failure.Machine].Expect(pending));
        var isExact = true;
        for (var machine = 0; machine < machines.Length && isExact; machine++)
        {
            isExact = TryWorkUnderWay(future, machine);
        }

        for (var position = 0; position < steps.Length && isExact; position++)
        {
            ref readonly var step = ref steps[position];
            var (machine, arrival) = (machines[step.Machine], timeline.ArrivalAt(step.Operation, step.Machine));
            if (step.Start > SimTime.Max(arrival, machine.FreeAt))
            {
                heldUntil = SimTime.Max(heldUntil, step.Start);
            }

            isExact = machine.TryFinish(SimTime.Max(arrival, SimTime.Min(step.Start, movesUpAt)), work[position]);
            timeline.Place(step.Operation, new Slot(step.Machine, step.Start, machine.FreeAt));
            NoteEnd(machine, isEarly: work[position] < step.Duration);
        }

        Spent += steps.Length + (PerDraw * Faults);
        return isExact;
    }

    private bool TryWorkUnderWay(Future future, int number)
    {
        var (machine, token, readyAt, now) = (machines[number], future.Start.Machines[number], future.Start.Machines[number].ReadyAt, future.Start.Now);
        if (token.Operation == Floor.None)
        {
            return true;
        }

        var job = shop.JobOf(token.Operation);
        var left = token.IsSuspended ? token.WorkLeft : shop.Machines[number].Calendar.WorkBetween(now, SimTime.Max(now, readyAt));
        var (isEarly, isExact) = (token.IsSuspended ? left < token.ExpectedWorkLeft : readyAt < token.ExpectedEnd, true);
        var isDone = !token.IsSuspended && machine.TryWorkFrom(now, ref left);
        if (!isDone && shop.Rules.Resumes)
        {
            isExact = machine.TryFinish(now, left);
        }
        else if (!isDone)
        {
            var duration = shop.Operations[token.Operation].DurationOn(number);
            var whole = future.WorkTimes.Of(shop, token.Operation, number) ?? duration;
            isEarly = whole < duration;

            // A cancelled job is not begun again, and the plan keeps a reported end that the new attempt beats.
            isExact = !planned.IsCancelled(shop.Jobs[job].Id) && machine.TryFinish(now, whole) && (isEarly || machine.FreeAt >= readyAt);
        }

        timeline.MoveEnd(token.Operation, machine.FreeAt);
        NoteEnd(machine, isEarly);
        return isExact;
    }

    private void NoteEnd(MachineAhead machine, bool isEarly) => endedEarlyAt = isEarly ? SimTime.Min(endedEarlyAt, machine.FreeAt) : endedEarlyAt;

    /// <param name="Start">As planned.</param>
    private readonly record struct Step(int Operation, int Machine, SimTime Start, SimTime Duration);
}
