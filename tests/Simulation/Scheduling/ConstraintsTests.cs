using Microsoft.Extensions.Time.Testing;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Paper;

namespace PetNMA.Simulation.Tests.Scheduling;

public class ConstraintsTests
{
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(0.3), Threads = 1 };

    public static TheoryData<string> Names => [.. Policies.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_net_fires_the_plans_of_every_policy_and_no_search_ends_dearer_than_it_began(string name)
    {
        var searches = name is "memetic" or "paper" or "partial" or "right-shift";
        for (var seed = 0; seed < 120; seed++)
        {
            var problem = ConstrainedProblems.Any(seed, jobs: 1 + (seed % 7), maxSteps: 4, machines: 1 + (seed / 2 % 4));
            problem = problem with { Objective = problem.Objective with { Stability = seed % 3 } };
            var policy = Policies.Named(name, PolicyOptions.None with { Active = !searches && name != "bottleneck" && seed % 4 < 2 });

            var plan = Planner.Plan(policy, problem, Brief with { Seed = seed, Iterations = name == "paper" ? 1 : null }).Schedule;

            Assert.True(!searches || problem.Cost(plan) <= problem.Cost(problem.Current ?? plan), $"seed {seed}");
        }
    }

    [Fact]
    public void The_papers_decoder_costs_a_chromosome_as_the_timetable_does()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = ConstrainedProblems.Any(seed, jobs: 6, maxSteps: 5, machines: 4);
            var (decoder, random) = (new NetDecoder(problem), new Random(seed));
            for (var round = 0; round < 2; round++)
            {
                int[] genes = [.. Enumerable.Range(0, NetDecoder.GenesFor(problem)).Select(_ => random.Next())];

                Assert.Equal(problem.Totals(decoder.ToSchedule(genes)).Objective, decoder.Decode(genes));
            }
        }
    }
}
