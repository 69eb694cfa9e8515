using System.Numerics;
using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.General;

/// <summary>A time for each machine, and which comes first: a tournament, replayed without a branch.</summary>
internal sealed class EventTree
{
    private readonly (int Machine, long Time)[] winners;

    public EventTree(int machines)
    {
        winners = new (int, long)[2 * BitOperations.RoundUpToPowerOf2((uint)machines)];
        winners.AsSpan().Fill((0, FlatProblem.Never));
    }

    public (int Machine, long Time) First => winners[1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int machine, long time)
    {
        var winners = this.winners;
        var node = (winners.Length / 2) + machine;
        for (; node > 1; node >>= 1)
        {
            winners[node] = (machine, time);
            var rival = winners[node ^ 1];
            var loses = (rival.Time - time) >> 63;
            (machine, time) = (machine ^ ((machine ^ rival.Machine) & (int)loses), time + ((rival.Time - time) & loses));
        }

        winners[1] = (machine, time);
    }
}
