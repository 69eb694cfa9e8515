using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

public class ShopsPageTests
{
    [Fact]
    public void Every_example_is_solved_to_its_best_makespan()
    {
        double[] best =
        [
            12.5 + 20, // one job on its fastest machines
            10 + 35 + 4 + 15, // the hood: a setup on either booth, painting, the trip and the oven
            (57 * 60) + 60, // 90 minutes on Friday; Monday 06:00 is 57 hours on, as the clocks skip one
            55 + 15 + 60 + 10 + 30, // both parts are milled, share a load, and are welded once the side has cooled
            14, // as the paper says
            2 + 12 + 3, // Mill 2 is set up while Mill 1 is not yet free
            15 + 35, // the lathe at once, since the mill would end at 15 + 30 + 20
        ];

        Assert.Equal(best, ShopsPage.Examples.Select(Solve));
    }

    private static double Solve(string example)
    {
        var objective = new Objective(ObjectiveKind.Makespan);
        var problem = ShopsPage.IsCase(example) ? ReadCase(example).ToProblem(objective) : Problem.FromStart(new PetriNet(ReadShop(example, "example")), objective);
        var options = new SearchOptions { Clock = new FakeTimeProvider(), Iterations = 3, Threads = 1 };
        return problem.Totals(Planner.Plan(Policies.Named(Policies.Default), problem, options, CancellationToken.None).Schedule).Makespan;
    }
}
