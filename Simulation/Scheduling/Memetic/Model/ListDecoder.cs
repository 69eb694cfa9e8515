using System.Runtime.CompilerServices;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

/// <summary>Times lists of a flat problem in the kernel, each from where it parts from the last. Each thread needs its own.</summary>
internal sealed class ListDecoder(FlatProblem problem)
{
    // By rank. The number of a mode also tells its operation.
    private readonly (int Mode, long Wish)[] placed = new (int, long)[problem.Count];

    public Timeline Timeline { get; } = NewTimeline(problem);

    /// <summary>Places an operation next. It waits for the wish, or for the start at which it is held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Slot Append(int operation, int mode, long wish = 0)
    {
        var notBefore = new SimTime(Ticks.Max(wish, problem.Constraints.HeldAt(operation)));
        return ref problem.HasResources
            ? ref AppendWithWorker(operation, mode, notBefore)
            : ref Timeline.Append(problem.ShopOperation[operation], problem.Modes[mode].ToAlternative(), notBefore);
    }

    /// <summary>Gives the objective, or infinity if the list makes a held operation late or passes a ceiling.</summary>
    /// <param name="wishes">By operation, a start to wait for; or empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Time(ReadOnlySpan<int> order, int[] modes, ReadOnlySpan<long> wishes, long[] starts, long[] ends)
    {
        var (timeline, kept, overruns) = (Timeline, Timeline.Placed.Length, false);
        var slots = timeline.Slots;
        for (var rank = 0; rank < order.Length; rank++)
        {
            var (operation, step) = (order[rank], problem.ShopOperation[order[rank]]);
            var (mode, wish) = (modes[operation], wishes.IsEmpty ? 0 : wishes[operation]);
            if (rank < kept && (placed[rank].Mode != mode || placed[rank].Wish != wish))
            {
                timeline.Rewind(kept = rank);
            }

            if (rank >= kept)
            {
                Append(operation, mode, wish);
                placed[rank] = (mode, wish);
            }

            (starts[operation], ends[operation]) = (slots[step].Start.Ticks, slots[step].End.Ticks);
            overruns |= problem.Constraints.Overruns(operation, starts[operation]);
        }

        return overruns ? double.PositiveInfinity : problem.Cost(timeline);
    }

    private static Timeline NewTimeline(FlatProblem problem)
    {
        var timeline = problem.Source.NewTimeline();
        if (problem.HasResources && problem.Constraints.Held.Length > 0)
        {
            timeline.Reserve(problem.Source.Current!, problem.Constraints.Held.Select(operation => problem.ShopOperation[operation]));
        }

        return timeline;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ref readonly Slot AppendWithWorker(int operation, int mode, SimTime notBefore) =>
        ref Timeline.Append(new Wish(problem.ShopOperation[operation], problem.Modes[mode].ToAlternative(), notBefore) { Worker = problem.WorkerOf[mode] });
}
