using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Stochastic;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Forecasts;

/// <summary>
/// Plays futures as a policy that plans again would meet them. No search can be run for each, so under a sequenced plan the better of
/// keeping the order and dispatching stands in for it.
/// </summary>
internal sealed class PolicyPass : IDrawnFloor
{
    // As Effort counts: a simulated floor's work, and making one ready for an operation.
    private const long FloorWorkPerUnit = 2;
    private const long PerOperationPrepared = 60;

    private readonly Prospect prospect;
    private readonly Shop shop;
    private readonly Conduct[] conducts;
    private readonly MachineAhead[] machines;
    private readonly SimTime[] endsUnderWay;
    private Func<int, SimulatedFloor>[] players = [];
    private long[] workCounted = [];
    private Future future = null!;
    private Shop whole;
    private double allowance = 1;
    private int played;

    private PolicyPass(Run run, Prospect ahead)
    {
        (shop, whole, endsUnderWay) = (run.Shop, run.Shop, new SimTime[run.Shop.Machines.Length]);
        machines = [.. shop.Machines.Select((_, machine) => new MachineAhead(shop, machine, run.Failures))];
        conducts = ExpectedEnds.ConductIn(ahead) is var settled and not Conduct.KeepsOrder ? [settled]
            : [Conduct.KeepsOrder, ahead.Conduct == Conduct.Either ? Conduct.DispatchesByDueDates : Conduct.DispatchesByPlan];

        // Failures are drawn one by one, and can strike any work that is under way. Its end is drawn here too.
        var underway = Enumerable.Range(0, machines.Length).Where(machine => run.Floor[machine] is { Operation: not Floor.None } or { Duty: Nets.Duty.Repair })
            .Select(machine => new Underway(machine, run.Floor[machine].Operation, LogNormalTime.WithMean(1, 0), SimTime.Zero));
        prospect = ahead with { Uncertainty = ahead.Uncertainty with { Downtime = [.. new double[machines.Length]], Underway = [.. underway] } };
    }

    /// <summary>The work of all passes so far, as <see cref="Effort"/> counts.</summary>
    public long Spent { get; private set; }

    /// <summary>
    /// Null where right shift is the run's policy, or stands in for it: in a very large shop, with nothing left to choose, and with
    /// resources, whose work the kernel times without regard to a drawn end.
    /// </summary>
    public static PolicyPass? For(Run run) =>
        !Policies.Catalog.Find(run.Setup.Settings.Algorithm).OnlyRepairs
        && Outlook.Ahead(run, run.Now) is { Problem: { OpenCount: <= Prospect.MostOperationsDispatched, HasResources: false } } ahead
            ? new PolicyPass(run, ahead)
            : null;

    /// <summary>By job. Null if a machine is swamped with failures.</summary>
    public double[]? EndsIn(Future drawn)
    {
        if (played++ == 0 || (played % Prospect.FuturesPerSample == 1 && prospect.OrderGap is not null && conducts.Length == 1))
        {
            Prepare(drawn.Start.Seed);
        }

        future = drawn;
        var outcomes = Enumerable.Range(0, players.Length).Select(Play).ToList();
        return outcomes.Contains(null) ? null : Array.ConvertAll(outcomes.MinBy(CostOf)!, end => end.Units);
    }

    public SimTime EndOf(Underway work) => endsUnderWay[work.Machine];

    public SimTime UpAt(int machine, SimTime instant) => machines[machine].UpAt(instant);

    public bool TryWork(int operation, ref Slot slot)
    {
        var (machine, left) = (machines[slot.Machine], new SimTime((long)(allowance * WorkOf(operation, slot.Machine).Ticks)));
        var isDone = (shop.Rules.Resumes ? machine.TryFinish(slot.Start, left) : machine.TryWork(slot.Start, ref left)) || machine.IsSwamped;
        slot = slot with { End = isDone ? machine.FreeAt : machine.FailedAt };
        return isDone;
    }

    private void Prepare(long seed)
    {
        (whole, allowance) = prospect.WithNewOrders(conducts[0], seed);
        var futures = prospect.FuturesOf(whole, count: 1, seed: 0);
        (players, workCounted) = (Array.ConvertAll(conducts, conduct => prospect.Player(futures, conduct, this)), new long[conducts.Length]);
        Spent += PerOperationPrepared * whole.Operations.Length;
    }

    private SimTime[]? Play(int player)
    {
        Array.ForEach(machines, machine => machine.Begin(future));
        foreach (var pending in future.Start.Failures.Pending.OrderBy(pending => pending.Failure.At))
        {
            machines[pending.Failure.Machine].Expect(pending);
        }

        foreach (var work in prospect.Uncertainty.Underway)
        {
            endsUnderWay[work.Machine] = Finish(work);
        }

        var floor = players[player](0);
        Spent += ((floor.Work - workCounted[player]) / FloorWorkPerUnit)
            + (DirectPass.PerDraw * (shop.Jobs.Length + machines.Sum(machine => 1 + machine.Faults)));
        workCounted[player] = floor.Work;
        var slots = floor.Timeline.Slots.ToArray();
        foreach (var work in prospect.Uncertainty.Underway.Where(work => work.Operation != Floor.None))
        {
            slots[work.Operation] = slots[work.Operation] with { End = endsUnderWay[work.Machine] };
        }

        return machines.Any(machine => machine.IsSwamped) ? null : [.. Enumerable.Range(0, shop.Jobs.Length).Select(job => Schedule.EndOf(whole, slots, job))];
    }

    /// <summary>Work that is under way stays on its machine, also after a failure.</summary>
    private SimTime Finish(Underway work)
    {
        var (machine, token, now) = (machines[work.Machine], future.Start.Machines[work.Machine], future.Start.Now);
        if (work.Operation != Floor.None)
        {
            var left = token.IsSuspended ? token.WorkLeft : shop.Machines[work.Machine].Calendar.WorkBetween(now, SimTime.Max(now, token.ReadyAt));
            if (token.IsSuspended || !machine.TryWorkFrom(now, ref left))
            {
                machine.TryFinish(now, shop.Rules.Resumes ? left : WorkOf(work.Operation, work.Machine));
            }
        }

        return machine.FreeAt;
    }

    private SimTime WorkOf(int operation, int machine)
    {
        var drawn = future.WorkTimes.Of(whole, operation, machine);
        Spent += drawn is null ? 1 : DirectPass.PerDraw;
        return drawn ?? whole.Operations[operation].DurationOn(machine);
    }

    private double CostOf(SimTime[]? ends)
    {
        var figures = default(Figures);
        for (var job = 0; job < ends!.Length; job++)
        {
            figures.Add(shop.Jobs[job], ends[job]);
        }

        return prospect.Problem.Objective.ValueOf(figures);
    }
}
