using System.Runtime.CompilerServices;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Paper;

/// <summary>
/// Turns a chromosome into a plan by firing the net (section 4.3.1). Each gene fires one transition: of the enabled
/// starts and ends, in order of their number, the one at position gene mod count. One decoder serves one thread.
/// <para>
/// Ours: a token enables nothing before its time is up, and the clock advances only when nothing is enabled. So every
/// plan is non-delay: no machine stands idle while work waits for it. The paper's example lists an end as enabled right
/// after its start; here that happens only if the operation takes no time.
/// </para>
/// <para>
/// Ours too: with setups, transport or breaks, a gene chooses among the starts whose job and machine are free and whose
/// machine is on shift. The trip and the setup that the choice needs fire with it, and use no gene.
/// </para>
/// </summary>
internal sealed class NetDecoder
{
    private readonly Problem problem;
    private readonly int[] firstOpen;
    private readonly PetriNet net;
    private readonly Marking initial;
    private readonly Marking marking;
    private readonly TransitionSet enabled;

    // By operation: the starts that the problem allows. By machine: those of them whose job is waiting now.
    private readonly int[][] startsOf;
    private readonly int[][] queues;
    private readonly int[] queueLength;
    private readonly int[] placeInQueue;

    // The places whose tokens are not ready yet, by the instant when they will be.
    private readonly PriorityQueue<int, long> timers;
    private readonly int[] fired;
    private readonly bool isPlain;
    private SimTime now;

    public NetDecoder(Problem problem)
    {
        var shop = problem.Shop;
        (this.problem, net, initial, marking) = (problem, problem.Net, problem.ToMarking(), problem.ToMarking());
        firstOpen = [.. Enumerable.Range(0, shop.Jobs.Length).Select(problem.FirstOpen)];
        (enabled, isPlain) = (new TransitionSet(net.Transitions.Length), shop.UsesOnly(ShopFeatures.None));
        (startsOf, queueLength, placeInQueue) = (new int[shop.Operations.Length][], new int[shop.Machines.Length], new int[net.Transitions.Length]);
        var startsOn = new int[shop.Machines.Length];
        for (var operation = 0; operation < startsOf.Length; operation++)
        {
            var choices = problem.IsOpen(operation) ? problem.AlternativesOf(operation) : [];
            startsOf[operation] = new int[choices.Length];
            for (var choice = 0; choice < choices.Length; choice++)
            {
                startsOf[operation][choice] = net.Start(operation, choices[choice].Machine);
                startsOn[choices[choice].Machine]++;
            }
        }

        queues = Array.ConvertAll(startsOn, starts => new int[Math.Min(starts, shop.Jobs.Length)]);
        timers = new PriorityQueue<int, long>(shop.Jobs.Length + shop.Machines.Length);
        fired = new int[GenesFor(problem)];
    }

    /// <summary>The starts and ends of the last chromosome, in the order of their firing.</summary>
    public ReadOnlySpan<int> Fired => fired;

    /// <summary>One for the start of each open operation, and one for its end.</summary>
    public static int GenesFor(Problem problem) => 2 * problem.OpenCount;

    /// <summary>Fires the whole chromosome, and gives the objective of the final marking. It allocates nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Decode(ReadOnlySpan<int> genes)
    {
        Reset();
        for (var step = 0; step < fired.Length; step++)
        {
            while (enabled.Count == 0)
            {
                AdvanceClock();
            }

            Fire(fired[step] = enabled.At(enabled.Count == 1 ? 0 : genes[step] % enabled.Count));
        }

        // The final marking does not tell the setups.
        return problem.Objective.Kind == ObjectiveKind.Setup ? problem.Totals(FiredPlan()).Objective : Objective();
    }

    public Schedule ToSchedule(ReadOnlySpan<int> genes)
    {
        Decode(genes);
        return FiredPlan();
    }

    private Schedule FiredPlan()
    {
        var (order, wishes) = (new List<int>(), new Slot[startsOf.Length]);
        foreach (var transition in fired)
        {
            if (net.Transitions[transition] is { Kind: TransitionKind.Start } start)
            {
                order.Add(start.Operation);
                wishes[start.Operation] = new Slot(start.Machine, default, default);
            }
        }

        return Timetable.Build(problem, order.ToArray(), wishes, keepStarts: false);
    }

    /// <summary>A finished firing leaves tokens only in the completed and the free places, so only those are undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reset()
    {
        timers.Clear();
        if (!isPlain)
        {
            marking.CopyFrom(initial);
        }

        for (var job = 0; job < firstOpen.Length; job++)
        {
            var (first, last) = (firstOpen[job], net.Shop.LastOperationOf(job));
            if (first <= last)
            {
                marking.Put(net.Completion(job).Place, SimTime.Never);
                Restore(net.WaitingPlace(first));
            }
        }

        for (var machine = 0; machine < queues.Length; machine++)
        {
            Restore(net.FreePlace(machine));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Restore(int place)
    {
        marking.Put(place, initial.ReadyAt(place));
        timers.Enqueue(place, initial.ReadyAt(place).Ticks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceClock()
    {
        now = timers.TryPeek(out _, out var next) ? new SimTime(next) : throw new InvalidOperationException("An open operation has no machine.");
        while (timers.TryPeek(out var place, out var ticks) && ticks == now.Ticks)
        {
            timers.Dequeue();
            Offer(place);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fire(int transition)
    {
        ref readonly var node = ref net.Transitions.ItemRef(transition);
        marking.Fire(transition, isPlain || node.Kind == TransitionKind.End ? now : Prepare(transition, node.Operation, node.Machine));
        if (node.Kind == TransitionKind.End)
        {
            enabled.Remove(transition);
            foreach (var arc in net.OutputsOf(node))
            {
                Deliver(arc.Place);
            }

            return;
        }

        foreach (var rival in queues[node.Machine].AsSpan(0, queueLength[node.Machine]))
        {
            enabled.Remove(rival);
        }

        foreach (var start in startsOf[node.Operation])
        {
            var machine = net.Transitions.ItemRef(start).Machine;
            var moved = queues[machine][--queueLength[machine]];
            queues[machine][placeInQueue[moved] = placeInQueue[start]] = moved;
            enabled.Remove(start);
        }

        Deliver(net.PlaceOf(transition));
    }

    /// <summary>Fires the trip from when the job was free, and the setup from when the machine was. Gives the instant of the start.</summary>
    private SimTime Prepare(int start, int operation, int machine)
    {
        marking.FireTrips(operation, machine);
        if (marking.SetupNeeded(operation, machine) > SimTime.Zero)
        {
            marking.FireEnd(marking.FireSetup(operation, machine, AwaitShift(net.SetUp(machine))));
        }

        return AwaitShift(start);

        SimTime AwaitShift(int transition)
        {
            var opens = net.Shop.Machines[machine].Calendar.NextOpen(marking.ReadyAt(net.InputsOf(net.Transitions[transition])));
            marking.TurnShiftTo(machine, opens);
            return opens;
        }
    }

    /// <summary>Whether the machine is free and on shift. One that is only on a break is offered again when that ends.</summary>
    private bool TakesWork(int machine)
    {
        if (marking.ReadyAt(net.FreePlace(machine)) > now)
        {
            return false;
        }

        var opens = net.Shop.Machines[machine].Calendar.NextOpen(now);
        if (opens > now)
        {
            timers.Enqueue(net.FreePlace(machine), opens.Ticks);
        }

        return opens == now;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deliver(int place)
    {
        if (marking.ReadyAt(place) <= now)
        {
            Offer(place);
        }
        else
        {
            timers.Enqueue(place, marking.ReadyAt(place).Ticks);
        }
    }

    /// <summary>The place's token is ready: enables what it can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int place)
    {
        ref readonly var node = ref net.Places.ItemRef(place);
        if (node.Kind == PlaceKind.InProcess)
        {
            enabled.Add(PetriNet.EndOf(net.Start(node.Operation, node.Machine)));
        }
        else if (node.Kind == PlaceKind.Free)
        {
            foreach (var start in queues[node.Machine].AsSpan(0, isPlain || TakesWork(node.Machine) ? queueLength[node.Machine] : 0))
            {
                enabled.Add(start);
            }
        }
        else if (node.Kind != PlaceKind.Completed)
        {
            foreach (var start in startsOf[node.Operation])
            {
                var machine = net.Transitions.ItemRef(start).Machine;
                queues[machine][placeInQueue[start] = queueLength[machine]++] = start;
                if (isPlain ? marking.IsEnabled(start, now) : TakesWork(machine))
                {
                    enabled.Add(start);
                }
            }
        }
    }

    /// <summary>Each job ended when its token reached its completed place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Objective()
    {
        var (shop, figures) = (net.Shop, default(Figures));
        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            figures.Add(shop.Jobs[job], marking.ReadyAt(net.Completion(job)));
        }

        return Math.Round(problem.Objective.ValueOf(figures.InUnits()), 6);
    }
}
