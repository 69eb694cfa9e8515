using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Client.Tests.Fakes;

internal sealed class FakeRaces : IRaceOperator
{
    public List<string> Calls { get; } = [];

    public Task<string> CreateRaceAsync(ShopSource shop, RunSettings settings, IReadOnlyList<string> policies, ClockSettings clock, FailureSettings failures) =>
        Record(string.Join(", ", policies));

    public Task<string> StartDemoRaceAsync() => Record("demo");

    public Task<string> StartEndlessRaceAsync() => Record("endless");

    public Task RestartWithNewFailuresAsync(string raceId) => Record($"new failures for {raceId}");

    private Task<string> Record(string call)
    {
        Calls.Add(call);
        return Task.FromResult("made");
    }
}
