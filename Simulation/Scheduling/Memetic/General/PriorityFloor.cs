using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Dispatch;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Memetic.General;

/// <summary>The numbers by which a <see cref="PriorityFloor"/> chooses. Shifts are in ticks, and a higher one means later.</summary>
internal sealed class Priorities(FlatProblem problem)
{
    /// <summary>By <see cref="Term"/>.</summary>
    public double[] Terms { get; } = [2, 1.5, 10, 10, 4, 0.5];

    public double[] JobShifts { get; } = new double[problem.Jobs.Length];

    public double[] OperationShifts { get; } = new double[problem.Count];

    public double this[Term term] => Terms[(int)term];

    public void CopyTo(Priorities other)
    {
        Terms.CopyTo(other.Terms, 0);
        JobShifts.CopyTo(other.JobShifts, 0);
        OperationShifts.CopyTo(other.OperationShifts, 0);
    }
}

/// <summary>How much later an operation counts for each tick of something.</summary>
internal enum Term
{
    /// <summary>Of its job's work on busy machines, over the job's weight.</summary>
    Burden,

    /// <summary>Earlier, for the work that follows it.</summary>
    Lead,
    Setup,
    Wait,
    WaitOfALoad,

    /// <summary>Of its own work, over the job's weight.</summary>
    Length,
}

/// <summary>Dispatches by the instant at which each operation should start, worked back from its job's due date and priorities.</summary>
internal sealed class PriorityFloor : FloorDispatching
{
    // In mean operations: how far ahead a machine looks.
    private const int Foresight = 2;

    private readonly FlatProblem problem;
    private readonly Shop shop;
    private readonly double[] keys;
    private readonly double[] lightness;
    private readonly double[] burden;
    private readonly double[] targets;

    // By operation, in time on the clock: its own work, which queues stretch, and what they do not, such as a supplier's.
    private readonly (double Work, double Lag)[] lengths;
    private readonly SimTime foresight;
    private Priorities priorities;

    public PriorityFloor(FlatProblem problem)
        : base(problem.Source)
    {
        (this.problem, shop, priorities) = (problem, problem.Source.Shop, new Priorities(problem));
        (keys, lengths, burden) = (new double[problem.Count], new (double, double)[problem.Count], new double[problem.Jobs.Length]);
        foresight = new SimTime((long)(Foresight * problem.MeanDuration));
        var (now, span) = (problem.Source.MachineFreeAt.Min(), new SimTime((long)(200 * problem.MeanDuration)));
        double[] stretch =
            [.. shop.Machines.Select(machine => (double)span.Ticks / Math.Max(span.Ticks / 10, machine.Calendar.WorkBetween(now, now + span).Ticks))];
        var loads = new double[problem.MachineCount];
        for (var operation = 0; operation < problem.Count; operation++)
        {
            var (step, machine) = (problem.ShopOperation[operation], MachineOf(operation));
            var time = (problem.Shortest[operation] + shop.SetupTime(machine, Shop.NoFamily, step).Ticks) * stretch[machine];
            lengths[operation] = shop.Machines[machine].IsShared ? (0, time + shop.Operations[step].Wait.Ticks) : (time, shop.Operations[step].Wait.Ticks);
            foreach (var mode in problem.ModesOf(operation))
            {
                loads[mode.Machine] += lengths[operation].Work / problem.ModesOf(operation).Length;
            }
        }

        Load = Math.Max(problem.MeanDuration, loads.Max());
        for (var operation = 0; operation < problem.Count; operation++)
        {
            burden[problem.JobOf[operation]] += lengths[operation].Work * loads[MachineOf(operation)] / Load;
        }

        var last = problem.Jobs.Where(job => job.Weight > 0).Select(job => (double)job.Due).DefaultIfEmpty().Max();
        targets = Array.ConvertAll(problem.Jobs, job => job.Weight > 0 ? job.Due : last + (2 * Load));
        lightness = Array.ConvertAll(problem.Jobs, job => job.Weight > 0 ? Math.Min(20, problem.MeanWeight / job.Weight) : 0);

        int MachineOf(int operation) => problem.Modes[problem.FirstMode[operation]].Machine;
    }

    /// <summary>About how long the busiest machine takes for all its work, in ticks.</summary>
    public double Load { get; }

    /// <summary>Gives the objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(Priorities given)
    {
        var (graph, order) = (shop.Precedence, problem.LinkOrder);
        priorities = given;
        for (var rank = order.Length - 1; rank >= 0; rank--)
        {
            var (operation, job) = (order[rank], problem.JobOf[order[rank]]);
            var end = targets[job] + given.JobShifts[job] + (given[Term.Burden] * burden[job] * lightness[job]);
            foreach (var link in graph.OutputsOf(problem.ShopOperation[operation]))
            {
                end = Math.Min(end, keys[problem.NumberOf[graph.Links[link].To + 1]]);
            }

            keys[operation] = end - lengths[operation].Lag - (given[Term.Lead] * lengths[operation].Work);
        }

        Run();
        return problem.Cost(Timeline);
    }

    /// <summary>The last run's order and modes.</summary>
    public void CopyPlan(int[] order, int[] modes)
    {
        for (var rank = 0; rank < order.Length; rank++)
        {
            var step = Timeline.Placed[rank];
            order[rank] = problem.NumberOf[step + 1];
            modes[order[rank]] = problem.ModeOn(order[rank], Timeline.Slots[step].Machine);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double KeyOf(int operation, Alternative mode, SimTime now)
    {
        var number = problem.NumberOf[operation + 1];
        var slower = mode.Duration.Ticks - problem.Shortest[number];
        return keys[number] + priorities.OperationShifts[number] + (priorities[Term.Setup] * slower)
            + (priorities[Term.Length] * lengths[number].Work * lightness[problem.JobOf[number]]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double RankOf(in Waiter waiter, int machine, SimTime now, SimTime setup, SimTime wait) =>
        waiter.Key + (priorities[Term.Setup] * setup.Ticks)
        + (wait == SimTime.Zero
            ? 0 : wait.Ticks * (shop.Machines[machine].Batch is null ? priorities[Term.Wait] + priorities[Term.Setup] : priorities[Term.WaitOfALoad]));

    protected override SimTime Horizon(ReadOnlySpan<Waiter> queue, int machine, SimTime now) => now + foresight;
}
