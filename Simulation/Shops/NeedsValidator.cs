using System.Collections.Immutable;

namespace PetNMA.Simulation.Shops;

/// <summary>Checks what jobs ask of each other: their needs, and the machines and tools that they hold at the start.</summary>
internal static class NeedsValidator
{
    /// <param name="jobs">Each is valid by itself, and those that are all finished are among them.</param>
    public static void CheckNeeds(ShopCheck check, ImmutableArray<Job> jobs)
    {
        var byId = jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);
        var (needs, links) = (new List<(int Job, int Index)>[jobs.Length], 0L);
        foreach (var (position, job) in jobs.Index())
        {
            needs[position] = [];
            var steps = job.Route.Select((step, at) => (Index: job.IndexAt(at), step, HasBegun: step.RunningOn is not null))
                .Concat(job.Finished.Select(done => (done.Index, done.Operation, true)));
            foreach (var (index, step, hasBegun) in steps)
            {
                links += step.After?.Length ?? 0;
                foreach (var needed in step.Needs.Select(id => byId[id]).Where(needed => !jobs[needed].Route.IsEmpty))
                {
                    needs[position].Add((needed, index));
                    links += jobs[needed].Route.Length;
                    check.Report(
                        new(Job: position, Operation: index, Field: "needs"),
                        hasBegun ? $"{UserText.Quote(jobs[needed].Id)} is not finished, but this operation has begun" : null);
                }

                if (links > ShopLimits.Links)
                {
                    throw check.TooMany(new(Job: position, Operation: index), "links by \"after\" and to the operations of needed jobs", ShopLimits.Links);
                }
            }
        }

        ReportCycle(check, jobs, needs);
    }

    public static void CheckRunning(ShopCheck check, ImmutableArray<Job> jobs, ImmutableArray<Machine> machines, ImmutableArray<Tool> tools)
    {
        var (first, held) = (new Dictionary<int, (string Job, int Family, double Size)>(), new int[tools.Length]);
        foreach (var (position, job) in jobs.Index())
        {
            foreach (var (at, step) in job.Route.Index().Where(step => step.Item.RunningOn is not null))
            {
                var (place, machine) = (new ShopPlace(Job: position, Operation: job.IndexAt(at), Field: "runningOn"), machines[step.RunningOn!.Value]);
                if (!machine.IsUnlimited && !first.TryAdd(step.RunningOn.Value, (job.Id, step.Family, step.Size)) && first[step.RunningOn.Value] is var other)
                {
                    var there = $"job {UserText.Quote(other.Job)} is running on {UserText.Quote(machine.Id)} too";
                    first[step.RunningOn.Value] = other with { Size = other.Size + step.Size };
                    check.Report(
                        place,
                        machine.Batch is null ? $"{there}, which does one operation at a time"
                        : other.Family != step.Family ? $"{there}, and a load is of one family"
                        : !machine.Takes(other.Size + step.Size) ? $"{there}, and together they are above its load"
                        : null);
                }

                foreach (var (tool, count) in step.Tools)
                {
                    held[tool] += count;
                    check.Report(place, held[tool] > tools[tool].Count
                        ? $"the running operations hold more of {UserText.Quote(tools[tool].Id)} than there are" : null);
                }
            }
        }
    }

    // The path is a list, since a chain of needs may be deeper than the call stack.
    private static void ReportCycle(ShopCheck check, ImmutableArray<Job> jobs, List<(int Job, int Index)>[] needs)
    {
        var (followed, isOnPath, path) = (new int[jobs.Length], new bool[jobs.Length], new List<int>());
        for (var root = 0; root < jobs.Length; root++)
        {
            for (path.Add(root); path is [.., var job];)
            {
                isOnPath[job] = followed[job] < needs[job].Count;
                if (!isOnPath[job])
                {
                    path.RemoveAt(path.Count - 1);
                }
                else if (needs[job][followed[job]++] is var (needed, index) && isOnPath[needed])
                {
                    var names = path.Skip(path.IndexOf(needed)).Prepend(job).Select(member => UserText.Quote(jobs[member].Id)).ToList();
                    var cycle = string.Join(" needs ", names.Count <= 8 ? names : [.. names.Take(6), "...", names[^1]]);
                    check.Report(new(Job: job, Operation: index, Field: "needs"), $"these jobs wait for each other in a cycle: {cycle}");
                    return;
                }
                else
                {
                    path.Add(needed);
                }
            }
        }
    }
}
