using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Tests.Runs.Storms.Rules;

namespace PetNMA.Simulation.Tests.Runs.Storms;

public class StormTests
{
    public static TheoryData<string> PolicyNames => [.. Policies.Names];

    [Fact]
    public void Storms_of_faults_break_no_rule() => Weather(new RandomPolicy(), firstSeed: 0, storms: 100, isPlain: true);

    [Fact]
    public void Storms_of_every_constraint_and_disturbance_break_no_rule() => Weather(new RandomPolicy(), firstSeed: 0, storms: 120);

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void Storms_with_each_real_policy_break_no_rule(string name) => Weather(Policies.Named(name), firstSeed: 1000, storms: 6);

    [Fact]
    public void The_storms_reach_the_hard_cases()
    {
        History[] histories = [.. Storm.Samples.Select(sample => sample.Value)];
        var stories = histories.SelectMany(history => history.Snapshots).SelectMany(snapshot => snapshot.Reschedules).ToList();
        var attempts = histories.SelectMany(history => history.Attempts).ToList();

        Assert.Equal(Enum.GetValues<RescheduleOutcome>(), stories.Select(story => story.Outcome).Distinct().Order());
        Assert.Equal(
            Enum.GetValues<RescheduleCause>().Where(cause => cause is < RescheduleCause.Absence or RescheduleCause.MachineFree)
                .Except([RescheduleCause.LateStart, RescheduleCause.OutOfOrder]),
            stories.Select(story => story.Cause).Distinct().Order());
        Assert.Equal(
            Enum.GetValues<EventKind>().Where(kind => kind < EventKind.Attended).Except([EventKind.ReportRefused, EventKind.ReportDismissed]),
            histories.SelectMany(history => history.Events).Select(happening => happening.Kind).Distinct().Order());
        Assert.Contains(attempts, attempt => attempt.Earlier?.Earlier is not null);
        Assert.Contains(histories.SelectMany(history => history.Scene.Activities), activity => activity.Lost == true);
        Assert.Contains(attempts, attempt => attempt.IsDone && attempt.From == attempt.To);
        Assert.Contains(attempts, attempt => attempt.IsLost && attempt.From == attempt.To);
        Assert.Contains(histories.SelectMany(history => history.Outages), outage => outage.Faults.Count > 2);
    }

    private static void Weather(IPolicy policy, int firstSeed, int storms, bool isPlain = false)
    {
        List<string> broken = [.. Enumerable.Range(firstSeed, storms).Select(FirstViolation).OfType<string>().Take(3)];

        Assert.True(broken.Count == 0, string.Join('\n', broken));

        string? FirstViolation(int seed)
        {
            string? violation = null;
            var crash = Record.Exception(() => violation = Checker.Violations(Storm.Play(seed, policy, isPlain)).FirstOrDefault());
            return (violation ?? crash?.ToString()) is { } cause ? $"Storm with seed {seed}: {cause}" : null;
        }
    }
}
