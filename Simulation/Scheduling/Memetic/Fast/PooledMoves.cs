using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>The random edits that <see cref="PooledAnnealing"/> tries.</summary>
internal sealed class PooledMoves(PooledProblem problem, PooledList list, PooledSurvey survey)
{
    private readonly FlatProblem flat = problem.Flat;
    private readonly double halfAnOperation = problem.Flat.MeanDuration / 2 / problem.Unit;
    private RandomStream random;

    public void Seed(RandomStream stream) => random = stream;

    /// <summary>Picks the operations to move, in the list's order: the critical ones, and some others to make room for those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int PickTargets(int[] targets)
    {
        var count = 0;
        foreach (var operation in list.Order)
        {
            targets[count] = operation;
            var canGain = survey.WaitsForMachine(operation) | (problem.FirstChoice[operation + 1] - problem.FirstChoice[operation] > 1);
            var luck = random.Next(100);
            count += (canGain & (survey.IsCritical(operation) | (luck < 15))) | (luck < 3) ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Chance(int percent) => random.Next(100) < percent;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose(int operation)
    {
        var rank = list.RankOf(operation);
        if (OtherChoice(operation) is >= 0 and var choice && (!survey.WaitsForMachine(operation) || Chance(55)))
        {
            ChangePool(rank, choice);
        }
        else
        {
            Overtake(rank);
        }
    }

    /// <summary>Any but the one that it has, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OtherChoice(int operation)
    {
        var others = problem.FirstChoice[operation + 1] - problem.FirstChoice[operation] - 1;
        var choice = problem.FirstChoice[operation] + random.Next(others);
        return others == 0 ? -1 : choice < list.Choices[operation] ? choice : choice + 1;
    }

    /// <summary>Brings an operation before some that it waits for, sends one of those behind it, or both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Overtake(int rank)
    {
        var pool = list.PoolAt(rank);
        var ahead = Nearest(pool, rank - 1, -1);
        if (ahead < 0)
        {
            return;
        }

        while (Chance(50) && Nearest(pool, ahead - 1, -1) is >= 0 and var further)
        {
            ahead = further;
        }

        if (Chance(30))
        {
            Swap(rank, ahead);
            return;
        }

        var (from, to) = random.Next(2) == 0 ? (rank, ahead) : (ahead, rank);
        var operation = list.Order[from];
        list.Shift(from, to);
        if (Chance(30))
        {
            TakeAlong(operation, to - from);
        }
    }

    /// <summary>Moves some of the job's earlier or later operations just as far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeAlong(int operation, int distance)
    {
        var (job, direction) = (flat.Jobs[flat.JobOf[operation]], (2 * random.Next(2)) - 1);
        for (var goesOn = true; goesOn && (operation += direction) >= job.First && operation <= job.Last; goesOn = Chance(70))
        {
            var rank = list.RankOf(operation);
            list.Shift(rank, Math.Clamp(rank + distance, 0, flat.Count - 1));
        }
    }

    /// <summary>The nearest rank with this pool, from a rank on and in one direction; or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Nearest(int pool, int rank, int direction)
    {
        var (order, steps) = (list.Order, list.Steps);
        for (; (uint)rank < (uint)order.Length; rank += direction)
        {
            if (steps[order[rank]].Pool == pool)
            {
                return rank;
            }
        }

        return -1;
    }

    /// <summary>Moves an operation to another pool, alone or in trade for one of that pool's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChangePool(int rank, int choice)
    {
        var operation = list.Order[rank];
        var (from, to) = (list.PoolAt(rank), problem.Choices[choice].Pool);
        var ready = survey.ReadyAt(operation) - halfAnOperation;
        var place = RankAt((long)(ready + (random.NextUniform() * (survey.End(operation) - ready))));
        if (flat.Constraints.HasSetups && Chance(35))
        {
            Trade(from, to, Math.Min(place, rank));
            return;
        }

        list.Assign(rank, choice);
        if (Chance(60) && Nearest(to, place, 1) is >= 0 and var rival && rival != rank && problem.ChoiceOf(list.Order[rival], from) is >= 0 and var back)
        {
            list.Assign(rival, back);
            Swap(rank, rival);
        }
        else
        {
            list.Shift(rank, place);
        }
    }

    /// <summary>Two pools trade what they can of a stretch of their work. Twins with setups are pools of one, and this keeps their batches whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Trade(int one, int other, int rank)
    {
        for (var left = 3 + random.Next(PooledList.MaxAssignments - 2); rank < flat.Count && left > 0; rank++)
        {
            if (list.PoolAt(rank) is var pool && (pool == one || pool == other))
            {
                left--;
                if (problem.ChoiceOf(list.Order[rank], one + other - pool) is >= 0 and var choice)
                {
                    list.Assign(rank, choice);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Swap(int rank, int otherRank)
    {
        var other = list.Order[otherRank];
        list.Shift(rank, otherRank);
        list.Shift(list.RankOf(other), rank);
    }

    /// <summary>About the rank of the first operation that starts at this time or later. The starts are those of the last survey.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RankAt(long time)
    {
        var (order, starts, rank) = (list.Order, survey.Starts, -1);
        for (var span = order.Length; span > 1; span -= span / 2)
        {
            rank += (span / 2) & (int)((starts[order[rank + (span / 2)]] - time) >> 63);
        }

        return rank + 1;
    }
}
