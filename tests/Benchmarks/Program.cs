using PetNMA.Benchmarks.Dashboard;
using PetNMA.Benchmarks.Engine;

OrderedDictionary<string, Func<Task>> benchmarks = new()
{
    ["engine"] = EngineRace.RunAsync,
    ["engine-scale"] = EngineScale.RunAsync,
    ["click"] = ClickLatency.RunAsync,
    ["large"] = LargeShop.RunAsync,
    ["soak"] = FaultSoak.RunAsync,
    ["picture"] = ReadmePicture.RunAsync,
};

if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

foreach (var name in args)
{
    await benchmarks[name]();
}

return 0;
