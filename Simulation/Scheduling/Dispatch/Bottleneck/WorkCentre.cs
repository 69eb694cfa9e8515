namespace PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;

/// <summary>Machines that can stand in for each other, and the open operations that they share.</summary>
internal sealed record WorkCentre(int[] Machines, int[] Operations)
{
    /// <summary>
    /// Machines that all do the same operations in the same times are one centre. Every other machine is a centre by
    /// itself, and its operations are assigned here.
    /// </summary>
    public static List<WorkCentre> Of(Problem problem)
    {
        int[] open = [.. Enumerable.Range(0, problem.Shop.Operations.Length).Where(problem.IsOpen)];
        var pools = Pools(problem, open);
        var load = problem.MachineFreeAt.ToArray();
        var members = new List<int>?[load.Length];

        // Those with no choice first, then the long ones, each where the load is least once it is added.
        foreach (var operation in open.OrderBy(operation => problem.AlternativesOf(operation).Length > 1)
            .ThenByDescending(operation => problem.AlternativesOf(operation).Min(choice => choice.Duration.Ticks)))
        {
            var choices = problem.AlternativesOf(operation);
            var machine = pools[choices[0].Machine]?[0] ?? Assign(operation);
            (members[machine] ??= []).Add(operation);
        }

        return [.. members.Index().Where(entry => entry.Item is not null)
            .Select(entry => new WorkCentre(pools[entry.Index] ?? [entry.Index], [.. entry.Item!]))];

        int Assign(int operation)
        {
            var choice = problem.AlternativesOf(operation).MinBy(choice => (load[choice.Machine] + choice.Duration).Ticks);
            load[choice.Machine] += choice.Duration;
            return choice.Machine;
        }
    }

    /// <summary>By machine: the identical machines that it is one of, or null.</summary>
    private static int[]?[] Pools(Problem problem, int[] open)
    {
        var pools = new int[]?[problem.Shop.Machines.Length];
        var isMixed = new bool[pools.Length];
        foreach (var operation in open)
        {
            var choices = problem.AlternativesOf(operation);
            var pool = pools[choices[0].Machine];
            if (choices.All(choice => pools[choice.Machine] is null))
            {
                pool = [.. choices.Select(choice => choice.Machine).Order()];
                Array.ForEach(pool, machine => pools[machine] = pool);
            }

            if (pool?.Length != choices.Length || choices.Any(choice => pools[choice.Machine] != pool || choice.Duration != choices[0].Duration))
            {
                foreach (var choice in choices)
                {
                    isMixed[choice.Machine] = true;
                }
            }
        }

        return [.. pools.Select(pool => pool is null || pool.Any(machine => isMixed[machine]) ? null : pool)];
    }
}
