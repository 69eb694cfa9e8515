using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Paper;
using PetNMA.Simulation.Tests.Scheduling.Memetic;

namespace PetNMA.Simulation.Tests.Scheduling.Paper;

public class PaperSettingsTests
{
    private static readonly SearchOptions Options = new() { Clock = new FakeTimeProvider() };

    // The rows as the paper prints them: makespan, TWT and weighted, each for small, medium and big shops.
    [Theory]
    [InlineData(9, 10, 15)]
    [InlineData(1, 14, 500)]
    public void The_defaults_are_tables_7_and_11(int small, int medium, int big)
    {
        var first = Columns(PaperSettings.ForFirstSchedule);
        Assert.Equal([100, 100, 100, 200, 200, 200, 200, 200, 200], first.Select(column => column.Generations));
        Assert.Equal([.6, .6, .6, .9, .9, .9, .6, .6, .9], first.Select(column => column.Crossover));
        Assert.Equal([2, 2, 2, 4, 4, 4, 4, 4, 4], first.Select(column => column.MutatedGenes));
        Assert.Equal([.5, .5, 0, .5, .5, .5, .5, .5, .5], first.Select(column => column.Elitism));
        Assert.All(first, column => Assert.Equal((100, .5, null), (column.Population, column.Mutation, column.Cooling)));

        var reactive = Columns(PaperSettings.ForRescheduling);
        Assert.Equal([100, 100, 100, 200, 200, 200, 200, 100, 200], reactive.Select(column => column.Generations));
        Assert.Equal([100, 100, 50, 100, 100, 50, 50, 100, 50], reactive.Select(column => column.Population));
        Assert.Equal([.9, .9, .6, .6, .6, .9, .9, .9, .9], reactive.Select(column => column.Crossover));
        Assert.Equal([.1, .5, .1, .5, .5, .5, .1, .5, .5], reactive.Select(column => column.Mutation));
        Assert.Equal([1, 2, 1, 2, 2, 2, 4, 4, 1], reactive.Select(column => column.MutatedGenes));
        Assert.Equal([.5, 0, 0, 0, 0, .5, 0, 0, .5], reactive.Select(column => column.Elitism));
        Assert.Equal([.1, .01, .01, .1, .1, .01, .1, .01, .01], reactive.Select(column => column.Cooling));

        List<PaperSettings> Columns(Func<ObjectiveKind, int, PaperSettings> table) =>
        [
            .. from objective in new[] { ObjectiveKind.Makespan, ObjectiveKind.Twt, ObjectiveKind.Weighted }
               from jobs in new[] { small, medium, big }
               select table(objective, jobs),
        ];
    }

    [Fact]
    public void Every_parameter_can_be_set_and_only_a_rescheduling_anneals()
    {
        var policy = Policy(new() { ["generations"] = 7, ["population"] = 8, ["crossover"] = .1, ["mutation"] = .2, ["mutatedGenes"] = 9, ["elitism"] = .3, ["cooling"] = .4 });

        Assert.Equal(new PaperSettings(7, 8, .1, .2, 9, .3, .4), policy.SettingsFor(RandomProblems.AfterFault(1, 3, 3, 3), Options));
        Assert.Equal(new PaperSettings(7, 8, .1, .2, 9, .3), policy.SettingsFor(RandomProblems.First(1, 3, 3, 3), Options));
    }

    [Theory]
    [InlineData(null, null, 100)]
    [InlineData(null, 500, 500)]
    [InlineData(300, 500, 300)]
    [InlineData(300, 20, 20)]
    public void Iterations_replace_the_tables_generations_and_the_lower_of_two_limits_holds(int? generations, int? iterations, int expected)
    {
        var policy = Policy(generations is { } count ? new() { ["generations"] = count } : []);

        Assert.Equal(expected, policy.SettingsFor(RandomProblems.First(0, 3, 3, 3), Options with { Iterations = iterations }).Generations);
    }

    private static PaperPolicy Policy(Dictionary<string, double> parameters) => (PaperPolicy)Policies.Named("paper", new PolicyOptions(Active: false, parameters));
}
