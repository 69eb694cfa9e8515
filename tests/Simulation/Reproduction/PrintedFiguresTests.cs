using PetNMA.Shared.Plans;
using PetNMA.Simulation.Reproduction;

namespace PetNMA.Simulation.Tests.Reproduction;

public sealed class PrintedFiguresTests
{
    // The last lines of Tables 12 to 14. They come out only if all 80 numbers of each table were copied well.
    [Theory]
    [InlineData(ObjectiveKind.Makespan, 4.21)]
    [InlineData(ObjectiveKind.Twt, 69.92)]
    [InlineData(ObjectiveKind.Weighted, 11.18)]
    public void The_rows_give_the_mean_variation_that_the_paper_prints(ObjectiveKind objective, double mean)
    {
        var printed = PrintedFigures.For(objective);
        var outcomes = printed.Shops.SelectMany(shop => Study.Scenarios.Select(scenario => printed.Rescheduled(shop, scenario))).ToList();

        // The paper counts 0 to 0 as 0%, and 0 to 14 as 1400%.
        Assert.Equal(40, outcomes.Count);
        Assert.Equal(mean, outcomes.Average(outcome => outcome.Variation ?? (100 * outcome.Final)), precision: 2);
        Assert.Equal(mean, printed.MeanVariation);
    }

    // A rule builds one plan whatever the objective, so Table 10 is the mean of Tables 8 and 9.
    [Fact]
    public void The_row_with_a_stray_zero_agrees_with_table_10() => Assert.All(Baseline.All.Remove(Baseline.Bottleneck), rule => Assert.Equal(
        PrintedFigures.For(ObjectiveKind.Weighted).Of("fms07", rule),
        (PrintedFigures.For(ObjectiveKind.Makespan).Of("fms07", rule) + PrintedFigures.For(ObjectiveKind.Twt).Of("fms07", rule)) / 2));

    // Table 8 prints min 994, max 1036, average 1019.3.
    [Fact]
    public void The_genetic_columns_are_read_by_their_meaning() =>
        Assert.Equal(new Spread(Best: 994, Mean: 1019.3, Worst: 1036), PrintedFigures.For(ObjectiveKind.Makespan).Genetic("fms07"));

    [Fact]
    public void Only_figures_that_need_no_due_dates_are_comparable()
    {
        Assert.Equal(
            ["bottleneck", "spt", "lpt", "mrwt", "spt active", "lpt active", "mrwt active"],
            Baseline.All.Where(baseline => PrintedFigures.AreComparable(ObjectiveKind.Makespan, baseline)).Select(baseline => baseline.Name));
        Assert.Equal([ObjectiveKind.Makespan], Study.Objectives.Where(objective => PrintedFigures.AreComparable(objective)));
    }
}
