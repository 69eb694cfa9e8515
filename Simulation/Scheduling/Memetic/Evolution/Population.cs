using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Evolution;

/// <summary>A few good plans that differ. The distance kept between them shrinks to nothing as the budget runs out.</summary>
internal sealed class Population(int size)
{
    private List<Individual> members = [];
    private double firstSpacing = -1;

    public bool IsFull => members.Count >= size;

    public (Individual Mother, Individual Father) SelectParents(ref RandomStream random)
    {
        var mother = random.Next(members.Count);
        return (members[mother], members[(mother + 1 + random.Next(members.Count - 1)) % members.Count]);
    }

    /// <summary>Takes the best that is far enough from those already taken, or else the farthest, until it is full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SelectSurvivors(List<Individual> children, double progress)
    {
        members.InsertRange(0, children);
        if (members.Count <= size)
        {
            return;
        }

        if (firstSpacing < 0)
        {
            firstSpacing = 0.5 * members.Skip(1).Average(members[0].DistanceTo);
        }

        var spacing = 1 + (firstSpacing * (1 - progress));
        var candidates = members;
        var distances = candidates.ConvertAll(_ => spacing);
        members = [];
        while (members.Count < size)
        {
            var next = 0;
            for (var other = 1; other < candidates.Count; other++)
            {
                if (distances[other] > distances[next] || (distances[other] == distances[next] && candidates[other].Cost < candidates[next].Cost))
                {
                    next = other;
                }
            }

            members.Add(candidates[next]);
            candidates.RemoveAt(next);
            distances.RemoveAt(next);
            for (var other = 0; other < candidates.Count; other++)
            {
                distances[other] = Math.Min(distances[other], candidates[other].DistanceTo(members[^1]));
            }
        }
    }
}
