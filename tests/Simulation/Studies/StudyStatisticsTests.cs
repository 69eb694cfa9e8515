using PetNMA.Shared.Studies;
using PetNMA.Simulation.Studies;

namespace PetNMA.Simulation.Tests.Studies;

public class StudyStatisticsTests
{
    [Fact]
    public void An_interval_follows_Students_t_and_needs_two_values()
    {
        // The deviation is the root of 2.5, and the tables give t = 2.776 for four degrees of freedom.
        Assert.Equal(new Estimate(3, 1.037, 4.963), StudyStatistics.Estimate([1, 2, 3, 4, 5]));
        Assert.Equal(new Estimate(7, null, null), StudyStatistics.Estimate([7]));
        Assert.Null(StudyStatistics.Estimate([]));

        // For many values t is 1.96: here the standard error is 100 / root of 9,999.
        Assert.Equal(new Estimate(0, -1.96, 1.96), StudyStatistics.Estimate([.. Enumerable.Range(0, 10_000).Select(index => index % 2 == 0 ? 100.0 : -100)]));
    }

    [Fact]
    public void Differences_are_paired_and_a_failed_run_is_listed_and_leaves_only_its_own_pair_out()
    {
        var study = new StudySetup(new(Sketch.Document("M1:1"), new StudySettings { Policies = ["spt", "lpt"], Replications = 5 }));
        (double?, double?)[] ends = [(100, 99), (500, 499), (900, null), (null, 2)];

        var result = StudyStatistics.Summarise(study, ends.Select((end, index) => new ReplicationOutcome(new(0, index + 1), [Run(end.Item1), Run(end.Item2)])).Reverse());

        Assert.Equal((4, 5), (result.Played, result.Planned));
        Assert.Equal([(3, 1, 500), (3, 1, 200)], result.Policies.Select(row => (row.Replications, row.Failed, row.Objective!.Mean)));
        Assert.Null(result.Policies[0].Difference);
        Assert.Equal((2, new Estimate(-1, -1, -1)), (result.Policies[1].Difference!.Replications, result.Policies[1].Difference!.Objective));
        Assert.Equal([new FailedRun("lpt", null, 3, study.SeedOf(3), "broke"), new FailedRun("spt", null, 4, study.SeedOf(4), "broke")], result.Failed);

        static RunOutcome Run(double? end) => end is { } time ? new(new(time, 0, time)) : new(null, Failure: "broke");
    }
}
