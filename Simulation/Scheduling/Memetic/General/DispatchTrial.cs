using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Dispatch;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Scheduling.Memetic.Stability;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.General;

/// <summary>The terms of a priority rule. A free machine takes the job with the least time per weight, and these say what counts as time.</summary>
internal enum RuleTerm
{
    /// <summary>The share of the job's later work that counts.</summary>
    LaterWork,

    /// <summary>The share of the job's slack that counts.</summary>
    Slack,

    /// <summary>How long the job is expected to wait for each tick of its work, which shortens its slack.</summary>
    Waiting,

    /// <summary>How many times over a setup, a trip or the extra time on a slow machine counts.</summary>
    Waste,

    /// <summary>By how many mean durations a machine may be slower than the fastest, and still be used.</summary>
    Slowness,
}

/// <summary>Runs the shop in the kernel under a priority rule, with no machine idle while a job waits for it. It knows no held operations.</summary>
internal sealed class DispatchTrial
{
    private readonly FlatProblem problem;
    private readonly Timeline timeline;
    private readonly Candidates candidates;
    private readonly Waiter[] waiters;
    private readonly MachineQueue[] queues;
    private readonly EventTree events;
    private Heap<Release> releases;
    private int started;

    public DispatchTrial(FlatProblem problem)
    {
        this.problem = problem;
        (Order, Modes, timeline, candidates) = (new int[problem.Count], new int[problem.Count], problem.Source.NewTimeline(), new Candidates(problem.Source));
        (waiters, queues, events) = (new Waiter[problem.Modes.Length], new MachineQueue[problem.MachineCount], new EventTree(problem.MachineCount));
        releases = new Heap<Release>(problem.Jobs.Length);
        foreach (var mode in problem.Modes)
        {
            queues[mode.Machine].QueueEnd++;
        }

        for (var machine = 1; machine < queues.Length; machine++)
        {
            queues[machine].QueueEnd += queues[machine].QueueStart = queues[machine - 1].QueueEnd;
        }
    }

    /// <summary>Of the last run.</summary>
    public int[] Order { get; }

    public int[] Modes { get; }

    /// <summary>A fair value for each <see cref="RuleTerm"/>.</summary>
    public static double[] FirstRule() => [0.15, 0.5, 0.4, 4, 0.15];

    /// <summary>Gives the objective, or infinity if the quota ends first.</summary>
    /// <param name="rule">A value for each <see cref="RuleTerm"/>.</param>
    /// <param name="lightness">By job: one over the weight that the rule gives it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(double[] rule, double[] lightness, WorkQuota quota)
    {
        Array.Fill(Modes, -1);
        for (var machine = 0; machine < queues.Length; machine++)
        {
            ref var queue = ref queues[machine];
            (queue.QueueEnd, queue.Next, queue.IsIdle) = (queue.QueueStart, Timeline.None, false);
            events.Set(machine, problem.MachineFreeAt(machine));
        }

        started = 0;
        releases.Clear();
        timeline.Reset();
        foreach (var step in timeline.AvailableAtStart)
        {
            releases.Add(new Release(timeline.ReadyAt(step).Ticks, problem.NumberOf[step + 1]));
        }

        while (started < Order.Length)
        {
            var (machine, now) = events.First;
            if (!releases.IsEmpty && releases.First is var (at, released) && at <= now)
            {
                releases.RemoveFirst();
                Arrive(released, rule, lightness);
                continue;
            }

            ref var queue = ref queues[machine];
            if (queue.Next != Timeline.None)
            {
                Arrive(queue.Next, rule, lightness);
                queue.Next = Timeline.None;
            }

            if (!quota.Afford(60 + (2 * (queue.QueueEnd - queue.QueueStart))))
            {
                return double.PositiveInfinity;
            }

            TakeNext(machine, now, rule);
        }

        return problem.Cost(timeline);
    }

    /// <summary>Starts an operation on its fastest idle machine, or else has it wait at them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrive(int operation, double[] rule, double[] lightness)
    {
        var (modes, shortest, idle) = (problem.Modes, problem.Shortest[operation], -1);
        var longest = shortest + (long)(rule[(int)RuleTerm.Slowness] * problem.MeanDuration);
        var (job, later) = (problem.JobOf[operation], (long)candidates.WorkAfter(problem.ShopOperation[operation]));
        var (first, last) = (problem.FirstMode[operation], problem.FirstMode[operation + 1]);
        for (var mode = first; mode < last; mode++)
        {
            if (queues[modes[mode].Machine].IsIdle && modes[mode].Duration <= longest)
            {
                (idle, longest) = (mode, modes[mode].Duration - 1);
            }
        }

        if (idle >= 0)
        {
            Start(operation, idle);
            return;
        }

        var urgentAt = problem.Jobs[job].Due - shortest - later - (long)Math.Min(FlatProblem.Never, rule[(int)RuleTerm.Waiting] * later);
        for (var mode = first; mode < last; mode++)
        {
            var (machine, duration) = modes[mode];
            if (duration <= longest)
            {
                var time = duration + (rule[(int)RuleTerm.Waste] * (duration - shortest)) + (rule[(int)RuleTerm.LaterWork] * later);
                waiters[queues[machine].QueueEnd++] = new Waiter(operation, mode, urgentAt, time, lightness[job]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeNext(int machine, long now, double[] rule)
    {
        ref var queue = ref queues[machine];
        var (waiters, modes, isPlain, slackShare) =
            (this.waiters, Modes, problem.Source.Shop.UsesOnly(Dispatch.MachinePools.AlikeOnAllMachines), rule[(int)RuleTerm.Slack]);
        var opens = timeline.Hours.NextOpen(machine, new SimTime(now));
        var (kept, least) = (queue.QueueStart, long.MaxValue);
        for (var place = kept; place < queue.QueueEnd; place++)
        {
            // Without a branch, drops whatever has started since it joined the queue.
            waiters[kept] = waiters[place];
            kept -= modes[waiters[place].Operation] >> 31;
        }

        queue.QueueEnd = kept;
        for (var place = queue.QueueStart; place < kept; place++)
        {
            ref var waiter = ref waiters[place];
            var time = waiter.Time + (slackShare * Ticks.Max(0, waiter.UrgentAt - now));
            time += isPlain ? 0 : (1 + rule[(int)RuleTerm.Waste]) * (Try(waiter.Operation, waiter.Mode, opens).Start - opens).Ticks;

            // Positive floats sort as their bits do, so one minimum finds both the priority and its place.
            least = Ticks.Min(least, ((long)BitConverter.SingleToInt32Bits((float)(time * waiter.Lightness)) << 32) + place);
        }

        if (kept > queue.QueueStart)
        {
            Start(waiters[(int)least].Operation, waiters[(int)least].Mode);
            return;
        }

        queue.IsIdle = true;
        events.Set(machine, FlatProblem.Never);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Slot Try(int operation, int mode, SimTime notBefore = default) =>
        timeline.Try(problem.ShopOperation[operation], problem.Modes[mode].ToAlternative(), notBefore);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start(int operation, int mode)
    {
        var slot = Try(operation, mode);
        ref var queue = ref queues[slot.Machine];
        (Order[started++], Modes[operation], queue.IsIdle) = (operation, mode, false);
        events.Set(slot.Machine, slot.End.Ticks);
        foreach (var step in timeline.Place(problem.ShopOperation[operation], slot))
        {
            if (timeline.ReadyAt(step) is var ready && ready == slot.End && queue.Next == Timeline.None)
            {
                queue.Next = problem.NumberOf[step + 1];
            }
            else
            {
                releases.Add(new Release(ready.Ticks, problem.NumberOf[step + 1]));
            }
        }
    }

    private readonly record struct Release(long At, int Operation) : IHeapEntry<Release>
    {
        public bool Precedes(in Release other) => At < other.At;
    }

    /// <param name="UrgentAt">When the job has no slack left.</param>
    private readonly record struct Waiter(int Operation, int Mode, long UrgentAt, double Time, double Lightness);

    /// <summary>A machine: its stretch of the waiters, and the operation that becomes ready just as it comes free.</summary>
    private record struct MachineQueue(int QueueStart, int QueueEnd, int Next, bool IsIdle);
}
