using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms;

[Flags]
internal enum Works
{
    None = 0,
    Workers = 1 << 0,
    Tools = 1 << 1,
    Oven = 1 << 2,
    Supplier = 1 << 3,

    /// <summary>Branches, assemblies and operations' own releases.</summary>
    Branches = 1 << 4,

    /// <summary>Times for each piece, and operations' own setups.</summary>
    Quantities = 1 << 5,

    /// <summary>Work that is finished, part done or running at the start.</summary>
    Progress = 1 << 6,
    All = (1 << 7) - 1,
}

/// <summary>Adds what real shops have to the storms' random ones.</summary>
internal static class WorksShop
{
    public static ShopDocument Draw(Random random, Works features)
    {
        var shop = StormShop.DrawConstrained(random);
        string[] ids = [.. shop.Machines.Select(machine => machine.Id)];
        WorkerDocument[] workers =
        [
            .. Enumerable.Range(0, features.HasFlag(Works.Workers) ? random.Next(1, 4) : 0).Select(worker => new WorkerDocument
            {
                Id = $"P_{worker}",
                Machines = worker == 0 ? ids : [.. random.GetItems(ids, 2).Distinct()],
                Shifts = random.Next(3) == 0 ? null : StormShop.Shifts(random),
            }),
        ];
        shop = shop with
        {
            Workers = workers is [] ? null : workers,
            Tools = features.HasFlag(Works.Tools) ? [new() { Id = "jig" }, new() { Id = "clamp", Count = 3 }] : null,
            Machines =
            [
                .. shop.Machines.Select(machine => machine with { Attended =
                    workers is [] ? null : random.GetItems(["always", "always", "setup", "never"], 1)[0] }),
                .. features.HasFlag(Works.Oven) ? [new MachineDocument { Id = "oven", Station = "oven", Batch = 4, Shifts =
                    random.Next(2) == 0 ? [] : null }] : Array.Empty<MachineDocument>(),
                .. features.HasFlag(Works.Supplier) ? [new MachineDocument { Id = "out", Station = "out", Unlimited = true }] : Array.Empty<MachineDocument>(),
            ],
        };
        var (jobs, taken) = (new List<JobDocument>(), new HashSet<string>());
        foreach (var job in shop.Jobs)
        {
            var enriched = Enriched(random, job, shop, features, [.. jobs.Select(earlier => earlier.Id)]);
            jobs.Add(features.HasFlag(Works.Progress) && random.Next(3) > 0 ? Begun(random, enriched, shop, taken) : enriched);
        }

        return shop with { Jobs = jobs };
    }

    /// <param name="components">The jobs that it may need.</param>
    public static JobDocument Enriched(Random random, JobDocument job, ShopDocument shop, Works features, string[] components)
    {
        var quantity = features.HasFlag(Works.Quantities) && Sometimes(2) ? random.Next(2, 6) : (int?)null;
        return job with { Quantity = quantity, Operations = [.. job.Operations.Select(Enrich)] };

        bool Sometimes(int oneIn) => random.Next(oneIn) == 0;

        OperationDocument Enrich(OperationDocument step, int index)
        {
            // A station keeps an operation, or the shop would be refused.
            var times = step.Machines ?? shop.Machines.Where(machine => machine.Station == step.Station)
                .ToDictionary(machine => machine.Id, _ => step.Duration!.Value);
            step = step with { Station = null, Duration = null, Machines = times, Modes = times.ToDictionary(time => time.Key, _ => new ModeDocument()) };
            if (features.HasFlag(Works.Oven) && Sometimes(3))
            {
                step = step with { Machines = new Dictionary<string, double> { ["oven"] = StormShop.Time(random) }, Modes = null, Size = random.Next(1, 4) };
            }
            else if (features.HasFlag(Works.Supplier) && Sometimes(3))
            {
                step = step with { Machines = new Dictionary<string, double>(times) { ["out"] = StormShop.Time(random) } };
            }

            var modes = step.Modes?.ToDictionary(mode => mode.Key, mode => Mode(mode.Key));
            return step with
            {
                Modes = modes,
                Machines = step.Machines!.ToDictionary(time => time.Key, time => modes?.GetValueOrDefault(time.Key)?.Workers is null ? time.Value : 0),
                Tools = features.HasFlag(Works.Tools) && Sometimes(2) ? new Dictionary<string, int> { [Sometimes(2) ? "jig" : "clamp"] = 1 }.Concat(
                    Sometimes(3) ? [new("clamp", 2)] : []).DistinctBy(tool => tool.Key).ToDictionary() : null,
                After = features.HasFlag(Works.Branches) && Sometimes(2) ? [.. Enumerable.Range(0, index).Where(_ => Sometimes(2))] : null,
                Needs = features.HasFlag(Works.Branches) && components.Length > 0 && Sometimes(4) ? random.GetItems(components, 1) : null,
                Release = features.HasFlag(Works.Branches) && Sometimes(5) ? random.Next(15) : null,
            };
        }

        ModeDocument Mode(string machine)
        {
            var isShared = machine is "oven" or "out";
            var named = shop.Workers is { } workers && !isShared && Sometimes(5)
                ? workers.Where(worker => worker == workers[0] || Sometimes(2)).ToDictionary(worker => worker.Id, _ => StormShop.Length(random))
                : null;
            return new ModeDocument
            {
                Workers = named,
                PerPiece = named is null && quantity > 1 && !Sometimes(4) ? random.Next(1, 5) / 4.0 : null,
                Setup = features.HasFlag(Works.Quantities) && !isShared && Sometimes(2) ? StormShop.Length(random) : null,
            };
        }
    }

    private static JobDocument Begun(Random random, JobDocument job, ShopDocument shop, HashSet<string> taken)
    {
        var (steps, finished) = (job.Operations.ToArray(), random.Next(job.Operations.Count));
        for (var index = 0; index <= finished; index++)
        {
            var machine = steps[index].Machines!.Keys.First();
            var runs = index == finished && random.Next(3) > 0 && (machine == "out" || taken.Add(machine))
                && (steps[index].Tools is null || taken.Add("tools"));
            steps[index] = steps[index] with
            {
                Finished = index < finished ? true : null,
                PiecesDone = index == finished ? random.Next(job.Quantity ?? 1) : null,
                RunningOn = runs ? machine : null,
                Needs = null,
                Release = null,
            };
        }

        return job with { Release = 0, Operations = steps };
    }
}
