namespace PetNMA.Simulation.Scheduling.Memetic;

internal static class Crossover
{
    /// <summary>
    /// A plan on the path between two others. Each job takes its times from a point of its own between the parents'
    /// and its machines from the nearer one, so routes stay in order and what the parents agree on is mostly kept.
    /// </summary>
    public static Individual Recombine(FlatProblem problem, Individual mother, Individual father, ref RandomStream random)
    {
        var (keys, operations, modes) = (new long[problem.Count], new int[problem.Count], new int[problem.Count]);
        foreach (var job in problem.Jobs)
        {
            var share = random.Next(17);
            var nearer = share + random.Next(2) > 8 ? mother : father;
            for (var operation = job.First; operation <= job.Last; operation++)
            {
                keys[operation] = (share * Middle(mother, operation)) + ((16 - share) * Middle(father, operation));
                (operations[operation], modes[operation]) = (operation, nearer.Modes[operation]);
            }
        }

        return new Individual(problem, Individual.SortedBy(keys, operations), modes);

        long Middle(Individual parent, int operation) => parent.Ends[operation] - (problem.Modes[parent.Modes[operation]].Duration / 2);
    }
}
