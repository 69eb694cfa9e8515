using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Tests.Runs.Storms.Rules;

namespace PetNMA.Simulation.Tests.Runs.Storms;

public class StormTests
{
    public static TheoryData<string> PolicyNames => [.. Policies.Names];

    [Fact]
    public void Storms_with_random_plans_break_no_rule() => Weather(new RandomPolicy(), firstSeed: 0, storms: 400);

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void Storms_with_each_real_policy_break_no_rule(string name) => Weather(Policies.Named(name), firstSeed: 1000, storms: 25);

    [Fact]
    public void The_storms_reach_the_hard_cases()
    {
        History[] histories = [.. Enumerable.Range(0, 40).Select(seed => Storm.Play(seed, new RandomPolicy()))];
        var stories = histories.SelectMany(history => history.Snapshots).SelectMany(snapshot => snapshot.Reschedules).ToList();
        var attempts = histories.SelectMany(history => history.Attempts).ToList();

        Assert.Equal(Enum.GetValues<RescheduleOutcome>(), stories.Select(story => story.Outcome).Distinct().Order());
        Assert.Contains(stories, story => story.Cause == RescheduleCause.EarlyRepair);
        Assert.Contains(attempts, attempt => attempt.IsDone && attempt.From == attempt.To);
        Assert.Contains(attempts, attempt => attempt.IsLost && attempt.From == attempt.To);
        Assert.Contains(histories.SelectMany(history => history.Outages), outage => outage.Faults.Count > 2);
    }

    private static void Weather(IPolicy policy, int firstSeed, int storms)
    {
        foreach (var seed in Enumerable.Range(firstSeed, storms))
        {
            List<string> broken = [];
            var crash = Record.Exception(() => broken.AddRange(Checker.Violations(Storm.Play(seed, policy)).Take(5)));

            Assert.True(crash is null && broken.Count == 0, $"Storm with seed {seed}:\n{string.Join('\n', broken)}\n{crash}");
        }
    }
}
