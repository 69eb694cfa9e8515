using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;

/// <summary>One operation of a centre's sequence, and its machine.</summary>
internal readonly record struct Turn(int Operation, int Machine);

/// <summary>
/// The routes, and the sequences of the centres that have one so far. Its heads and tails, in ticks, only guide the
/// choices: the plan's times come from <see cref="Timetable"/>.
/// </summary>
internal sealed class PartialPlan
{
    private const int None = -1;

    private readonly Problem problem;
    private readonly int[] order;
    private readonly int[] machineOf;
    private readonly int[] nextOnMachine;
    private readonly Precedence graph;
    private readonly long[] readyAt;
    private readonly int[] openInputs;
    private readonly int[] unmet;
    private readonly long[] jobTail;
    private readonly int[] open;

    public PartialPlan(Problem problem, List<WorkCentre> centres)
    {
        this.problem = problem;
        var (shop, count) = (problem.Shop, problem.Shop.Operations.Length);
        open = [.. Enumerable.Range(0, count).Where(problem.IsOpen)];
        (order, machineOf, nextOnMachine, openInputs, unmet) = (new int[open.Length], new int[count], new int[count], new int[count], new int[count]);
        (Length, Head, Tail, Position) = (new long[count], new long[count], new long[count], new int[count]);
        foreach (var centre in centres)
        {
            Clear(centre);
            foreach (var operation in centre.Operations)
            {
                Length[operation] = shop.Operations[operation].DurationOn(centre.Machines[0]).Ticks;
            }
        }

        (graph, readyAt) = (shop.Precedence, new long[count]);
        foreach (var (number, link) in graph.Links.Index().Where(entry => problem.IsOpen(entry.Item.To)))
        {
            readyAt[link.To] = Math.Max(readyAt[link.To], problem.Start.Workpieces[number].FreeAt.Ticks);
            openInputs[link.To] += problem.Start.Holds(link) ? 0 : 1;
        }

        // The earlier a job is due, the longer its tail. One that cannot be late counts as due when all work is surely done.
        var latest = problem.MachineFreeAt.Concat(shop.Jobs.Select(job => job.Due ?? default)).Max().Ticks;
        var horizon = Length.Sum() + readyAt.Append(latest).Max();
        jobTail = [.. shop.Jobs.Select(job => job is { Due: { } due, Weight: > 0 } ? (long)(problem.Objective.TardinessWeight * (horizon - due.Ticks)) : 0)];
    }

    public long[] Length { get; }

    /// <summary>The earliest start.</summary>
    public long[] Head { get; }

    /// <summary>The longest path from the operation's end.</summary>
    public long[] Tail { get; }

    /// <summary>In an order that has every operation after all that lead to it.</summary>
    public int[] Position { get; }

    /// <summary>The objective if the centres without a sequence had machines for all, then the longest path.</summary>
    public (double Objective, long Longest) Cost { get; private set; }

    public void Clear(WorkCentre centre)
    {
        var firstFree = centre.Machines.MinBy(machine => problem.MachineFreeAt[machine].Ticks);
        foreach (var operation in centre.Operations)
        {
            (machineOf[operation], nextOnMachine[operation]) = (firstFree, None);
        }
    }

    public void Sequence(Turn[] turns)
    {
        var later = new Dictionary<int, int>();
        for (var index = turns.Length - 1; index >= 0; index--)
        {
            var (operation, machine) = turns[index];
            (machineOf[operation], nextOnMachine[operation]) = (machine, later.GetValueOrDefault(machine, None));
            later[machine] = operation;
        }
    }

    /// <summary>Brings heads, tails, positions and the cost up to date. False if the sequences form a cycle.</summary>
    public bool Update()
    {
        if (!FindHeads())
        {
            return false;
        }

        var (makespan, tardiness, longest) = (0L, 0.0, 0L);
        for (var index = order.Length - 1; index >= 0; index--)
        {
            var operation = order[index];
            var (job, end) = (problem.Shop.JobOf(operation), Head[operation] + Length[operation]);
            var isLast = operation == problem.Shop.LastOperationOf(job);
            Tail[operation] = Math.Max(jobTail[job], From(nextOnMachine[operation]));
            foreach (var link in graph.OutputsOf(operation))
            {
                Tail[operation] = Math.Max(Tail[operation], WaitAfter(operation) + From(graph.Links[link].To));
            }

            (makespan, longest) = (Math.Max(makespan, end), Math.Max(longest, end + Tail[operation]));
            if (isLast && problem.Shop.Jobs[job].Due is { } due)
            {
                tardiness += problem.Shop.Jobs[job].Weight * Math.Max(end - due.Ticks, 0);
            }
        }

        Cost = ((problem.Objective.MakespanWeight * makespan) + (problem.Objective.TardinessWeight * tardiness), longest);
        return true;

        long From(int operation) => operation == None ? 0 : Length[operation] + Tail[operation];
    }

    /// <summary>Once every centre has a sequence.</summary>
    public Schedule ToSchedule() => Timetable.Build(problem, order, [.. machineOf.Select(machine => new Slot(machine, default, default))], keepStarts: false);

    private long WaitAfter(int operation) => WaitRule.FreeAt(problem.Shop, operation, SimTime.Zero).Ticks;

    private bool FindHeads()
    {
        foreach (var operation in open)
        {
            (Head[operation], unmet[operation]) = (Math.Max(readyAt[operation], problem.MachineFreeAt[machineOf[operation]].Ticks), openInputs[operation]);
        }

        foreach (var operation in open)
        {
            if (nextOnMachine[operation] != None)
            {
                unmet[nextOnMachine[operation]]++;
            }
        }

        var found = 0;
        foreach (var operation in open)
        {
            if (unmet[operation] == 0)
            {
                order[found++] = operation;
            }
        }

        for (var index = 0; index < found; index++)
        {
            var operation = order[index];
            Position[operation] = index;
            foreach (var link in graph.OutputsOf(operation))
            {
                Reach(graph.Links[link].To, Head[operation] + Length[operation] + WaitAfter(operation));
            }

            Reach(nextOnMachine[operation], Head[operation] + Length[operation]);
        }

        return found == order.Length;

        void Reach(int operation, long at)
        {
            if (operation != None)
            {
                Head[operation] = Math.Max(Head[operation], at);
                if (--unmet[operation] == 0)
                {
                    order[found++] = operation;
                }
            }
        }
    }
}
