using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>Who can do a setup or a run, and how long it takes each of them.</summary>
/// <param name="named">If any, only these can. Otherwise all who are able to run the machine.</param>
/// <param name="scale">Of the named workers' own times; or 0 if all take as long as <paramref name="work"/>.</param>
internal readonly struct Pace(ImmutableArray<WorkerTime> named, ImmutableArray<int> able, SimTime work, double scale)
{
    public int Count => named.IsEmpty ? able.Length : named.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WorkerAt(int place) => named.IsEmpty ? able[place] : named[place].Worker;

    /// <summary>-1 for one who cannot do it.</summary>
    public int PlaceOf(int worker)
    {
        var place = Count - 1;
        while (place >= 0 && WorkerAt(place) != worker)
        {
            place--;
        }

        return place;
    }

    /// <summary>In ticks.</summary>
    /// <param name="share">Of the whole, from 0 to 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TimeOf(int place, double share) => share == 1 && scale is 0 or 1
        ? scale == 0 ? work.Ticks : named[place].Duration.Ticks
        : Math.Max(1, (long)((share * (scale == 0 ? work.Ticks : scale * named[place].Duration.Ticks)) + 0.5));
}
