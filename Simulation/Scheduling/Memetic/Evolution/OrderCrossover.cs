using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Evolution;

/// <summary>
/// Recombination for a shop of stations. Two parents name their like machines differently, so a mix of their choices
/// would be noise. The child takes just an order from them, and each operation goes to the machine where it ends first.
/// </summary>
internal static class OrderCrossover
{
    /// <summary>The mother's order up to a random rank, and then the father's for the operations that are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Individual Recombine(FlatProblem problem, Individual mother, Individual father, ref RandomStream random)
    {
        var (order, isTaken) = (new int[problem.Count], new bool[problem.Count]);
        var (rank, cut) = (0, (int)(problem.Count * (0.15 + (0.7 * random.NextUniform()))));
        for (; rank < cut; rank++)
        {
            isTaken[order[rank] = mother.Order[rank]] = true;
        }

        foreach (var operation in father.Order)
        {
            if (!isTaken[operation])
            {
                order[rank++] = operation;
            }
        }

        return new Construction(problem).Place(order);
    }

    /// <summary>Whether there are choices, and every one is among all the machines of a station, which take equally long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Suits(FlatProblem problem)
    {
        // By machine: the first operation that it can do, plus one. Like machines agree on it.
        var witness = new int[problem.MachineCount];
        for (var operation = 0; operation < problem.Count; operation++)
        {
            var modes = problem.ModesOf(operation);
            var known = witness[modes[0].Machine];
            foreach (var (machine, duration) in modes)
            {
                if (duration != modes[0].Duration || witness[machine] != known || (known > 0 && problem.ModesOf(known - 1).Length != modes.Length))
                {
                    return false;
                }

                witness[machine] = known > 0 ? known : operation + 1;
            }
        }

        return problem.IsPlain && !problem.CountsTardiness && problem.Modes.Length > problem.Count;
    }
}
