using PetNMA.Benchmarks.Cluster;
using PetNMA.Benchmarks.Compare;
using PetNMA.Benchmarks.Dashboard;
using PetNMA.Benchmarks.Engine;
using PetNMA.Benchmarks.Forecasts;
using PetNMA.Benchmarks.Load;
using PetNMA.Benchmarks.Search;
using PetNMA.Benchmarks.Studies;

const string Brief = "--brief";

switch (args)
{
    case ["compare", .. var options]:
        return Comparison.Run(options);
    case [FreshProcess.Command, var order]:
        return FreshProcess.Serve(order);
}

var (names, timeScale) = (args.Where(argument => argument != Brief).ToList(), args.Contains(Brief) ? 0.05 : 1);
OrderedDictionary<string, Func<Task>> benchmarks = new()
{
    ["parts"] = () => Task.Run(() => PartsWorth.Run(timeScale)),
    ["stability"] = () => Task.Run(() => StabilityTradeOff.Run(timeScale)),
    ["search-scale"] = () => Task.Run(() => SearchScale.Run(timeScale)),
    ["hot"] = () => Task.Run(() => HotPathReport.Run(timeScale)),
    ["race"] = () => Task.Run(RaceOdds.Run),
    ["engine"] = EngineRace.RunAsync,
    ["forecast"] = () => Task.Run(ForecastSpeed.Run),
    ["engine-scale"] = EngineScale.RunAsync,
    ["study"] = StudySpeedUp.RunAsync,
    ["click"] = ClickLatency.RunAsync,
    ["large"] = LargeShop.RunAsync,
    ["soak"] = FaultSoak.RunAsync,
    ["fan-out"] = () => FaultFanOut.RunAsync(clients: 1000, faults: 12, secondsApart: 1),
    ["fan-out-5000"] = () => FaultFanOut.RunAsync(clients: 5000, faults: 6, secondsApart: 2),
    ["stalled"] = FaultFanOut.RunWithStalledAsync,
    ["signal"] = () => SignalLatency.RunAsync(noDelay: false),
    ["signal-nodelay"] = () => SignalLatency.RunAsync(noDelay: true),
    ["displays"] = WallDisplays.RunAsync,
    ["runs"] = () => ManyRuns.RunAsync("makespan"),
    ["runs-twt"] = () => ManyRuns.RunAsync("twt"),
    ["idle"] = IdleServer.RunAsync,
    ["endless"] = EndlessRun.RunAsync,
    ["cluster"] = ClusterCosts.RunAsync,
    ["picture"] = ReadmePicture.RunAsync,
};

if (names.Count == 0 || !names.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name compare (see compare --help), or one or more of: {string.Join(", ", benchmarks.Keys)}");
    Console.Error.WriteLine($"{Brief} shortens the first four, to see that they run.");
    return 2;
}

foreach (var name in names)
{
    await benchmarks[name]();
}

return 0;
