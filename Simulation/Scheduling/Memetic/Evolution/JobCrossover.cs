using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Evolution;

internal static class JobCrossover
{
    /// <summary>Each job takes its times and machines from one parent, so routes stay in order and each parent's jobs keep theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Individual Recombine(FlatProblem problem, Individual mother, Individual father, ref RandomStream random)
    {
        var (middles, modes) = (new long[problem.Count], new int[problem.Count]);
        foreach (var job in problem.Jobs)
        {
            var parent = random.Next(3) == 0 ? father : mother;
            for (var operation = job.First; operation <= job.Last; operation++)
            {
                modes[operation] = parent.Modes[operation];
                middles[operation] = parent.Ends[operation] - (problem.Modes[modes[operation]].Duration / 2);
            }
        }

        // Annealing moves blindly, and would spend a short quota on closing gaps that a tabu search closes in a few steps.
        var order = problem.Sort(middles, mother.Order);
        return (problem.CountsTardiness && !problem.ChangeIsDear) || problem.Constraints.Held.Length > 0
            ? new Construction(problem).Place(order)
            : new Individual(problem, order, modes);
    }
}
