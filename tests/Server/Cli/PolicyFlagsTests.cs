using System.CommandLine;
using PetNMA.Server.Cli;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Tests.Cli;

public sealed class PolicyFlagsTests
{
    public static TheoryData<string> PolicyNames => [.. Policies.Names];

    [Fact]
    public void A_declaration_is_all_that_a_new_flag_needs()
    {
        var declared = Policies.Catalog.Find(Policies.Default) with { Name = "new", Parameters = [new("lookAhead", 0, 9, Whole: false, "How far")] };
        var flags = new PolicyFlags(new PolicyCatalog([declared]));
        var command = new Command("solve");
        flags.All.ToList().ForEach(command.Add);

        Assert.Equal(2.5, flags.Read(command.Parse("--look-ahead 2.5"), "new").Options.Number("lookAhead"));
        Assert.Equal("How far. For new: a number from 0 to 9.", command.Options[^1].Description);
    }

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public async Task Every_algorithm_takes_the_common_options(string name) => Assert.Equal(
        4,
        (await Shell.Run("solve", "example", "--algorithm", name, "--seed", "2", "--time-limit", "0.05", "--threads", "1", "--objective", "twt", "--json")).Plan.Operations.Count);

    [Theory]
    [InlineData("solve", "lpt", "--active")]
    [InlineData("simulate", "lpt", "--active")]
    [InlineData("solve", "paper", "--generations=1", "--population=4")]
    [InlineData("simulate", "paper", "--generations=1", "--population=4")]
    public async Task The_options_reach_the_policy(string command, string algorithm, params string[] options)
    {
        string[] plain = [command, "fms07", "--algorithm", algorithm, "--json"];

        Assert.NotEqual((await Shell.Run(plain)).Plan.Operations, (await Shell.Run([.. plain, .. options])).Plan.Operations);
    }

    [Theory]
    [InlineData("--active", "--active: does not apply to the algorithm memetic; it belongs to spt, lpt")]
    [InlineData("--algorithm spt --population 10", "--population: does not apply to the algorithm spt; it belongs to paper")]
    [InlineData("--algorithm spt --iterations 5", "--iterations: does not apply to the algorithm spt; it belongs to memetic, paper, right-shift")]
    [InlineData("--algorithm paper --crossover 1.5", "--crossover: 1.5 is not a number from 0 to 1, as the algorithm paper needs")]
    [InlineData("--algorithm paper --population 10.5", "--population: 10.5 is not a whole number from")]
    [InlineData("--algorithm paper --crossover NaN", "--crossover: \"NaN\" is not a number")]
    public async Task A_misplaced_or_bad_option_is_refused_by_every_command(string options, string says)
    {
        foreach (var command in new[] { "solve", "reschedule", "simulate" })
        {
            (await Shell.Run([command, "example", .. options.Split(' ')])).AssertRefused(says);
        }
    }
}
