using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;

namespace PetNMA.Simulation.Tests.Scheduling.Memetic;

public class RuleSeedingTests
{
    [Theory]
    [InlineData("spt")]
    [InlineData("mrwt")]
    public void Even_with_no_local_search_a_large_shop_ends_no_later_than_under_a_rule(string rule)
    {
        var problem = RandomProblems.First(seed: 42, jobs: 300, maxSteps: 20, machines: 20) with { Objective = new Objective(ObjectiveKind.Makespan) };
        var options = new SearchOptions { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromSeconds(0.1), Threads = 1 };
        var founding = new MemeticPolicy(SearchParts.All & ~SearchParts.TabuSearch & ~SearchParts.Annealing);

        Assert.InRange(Makespan(founding), 0, Makespan(Policies.Named(rule)));

        double Makespan(IPolicy policy) => problem.Totals(Planner.Plan(policy, problem, options).Schedule).Makespan;
    }
}
