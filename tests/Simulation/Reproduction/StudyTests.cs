using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Reproduction;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Reproduction;

public sealed class StudyTests
{
    private static readonly Study Small = new(["fms01"], FirstSeed: 1, Seeds: 1) { Generations = 0 };
    private static readonly Lazy<StudyResults> Results = new(() => Run(Small, threads: 1));

    [Fact]
    public void The_shops_are_the_nine_that_the_paper_prints() =>
        Assert.Equal(["fms01", "fms02", "fms04", "fms05", "fms06", "fms07", "fms08", "fms09", "fms10"], Study.AllShops);

    [Fact]
    public void The_seed_alone_decides_every_run()
    {
        var again = Run(Small, threads: 3);

        Assert.Equal(Results.Value.FirstTrials, again.FirstTrials);
        Assert.Equal(Results.Value.FailureTrials, again.FailureTrials);
        Assert.NotEqual(again.FailureTrials[0].Repair, Run(Small with { FirstSeed = 2 }, threads: 2).FailureTrials[0].Repair);
    }

    [Fact]
    public void Both_methods_meet_the_same_failure_in_the_scenarios_half()
    {
        var pairs = Results.Value.FailureTrials.GroupBy(trial => (trial.First.Objective, trial.Scenario)).ToList();

        Assert.Equal(3 * 4, pairs.Count);
        Assert.All(pairs, pair =>
        {
            var (paper, memetic) = (pair.Single(trial => trial.First.Method == "paper"), pair.Single(trial => trial.First.Method == "memetic"));
            Assert.Equal((paper.Machine, paper.Repair), (memetic.Machine, memetic.Repair));
            Assert.Equal(Share(paper), Share(memetic), tolerance: 1e-4);

            // Table C.2: scenarios 1 and 4 strike in the first half.
            Assert.Equal(pair.Key.Scenario is 1 or 4, Share(paper) < 0.5);
        });

        static double Share(FailureTrial trial) => trial.At.Units / trial.First.Totals.Makespan;
    }

    // The net decodes only non-delay plans, the best of which is 436 in Table 8. The optimum of FMS01 is 412.
    [Fact]
    public void The_papers_plan_stands_even_where_the_plan_in_force_is_better()
    {
        var start = Problem.FromStart(new PetriNet(BuiltInShops.Load("fms01")), new Objective(ObjectiveKind.Makespan));
        var options = new SearchOptions { Clock = TimeProvider.System, Iterations = 2, Threads = 1 };
        var problem = start with { Current = Planner.Plan(Policies.Named(Policies.Default), start, options).Schedule };

        Assert.Equal(412, problem.Totals(problem.Current!).Makespan);
        Assert.InRange(problem.Totals(Planner.Plan(new AsPublished(), problem, options).Schedule).Makespan, 436, 1000);
    }

    [Fact]
    public void A_first_objective_of_zero_is_counted_and_left_out_of_the_mean()
    {
        // 10% and 30% are defined.
        Assert.Equal(new MeanOutcome(Runs: 4, First: 75, Final: 96, Variation: 20, Undefined: 2), MeanOutcome.Of([new(100, 110), new(0, 14), new(0, 0), new(200, 260)]));
        Assert.Null(MeanOutcome.Of([new(0, 14)]).Variation);
    }

    private static StudyResults Run(Study study, int threads) => study.Run(threads, TimeProvider.System, progress: null, CancellationToken.None);
}
