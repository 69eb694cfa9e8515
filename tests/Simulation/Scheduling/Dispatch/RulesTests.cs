using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Scheduling.Dispatch;

public class RulesTests
{
    // The non-delay columns of the paper's Table 8.
    [Theory]
    [InlineData("fms01", 436, 464, 436)]
    [InlineData("fms02", 377, 346, 346)]
    [InlineData("fms04", 470, 483, 401)]
    [InlineData("fms05", 476, 472, 390)]
    [InlineData("fms06", 332, 382, 357)]
    [InlineData("fms07", 1152, 1146, 1149)]
    [InlineData("fms08", 561, 559, 459)]
    [InlineData("fms09", 288, 288, 263)]
    [InlineData("fms10", 836, 935, 759)]
    public void Spt_lpt_and_mrwt_give_the_papers_makespans(string shop, double spt, double lpt, double mrwt)
    {
        var problem = Trial.First(BuiltInShops.Load(shop));

        Assert.Equal((spt, lpt, mrwt), (Makespan("spt"), Makespan("lpt"), Makespan("mrwt")));

        double Makespan(string rule) => problem.Totals(Trial.Plan(rule, problem)).Makespan;
    }

    // Due at 6, 8 and 5: J3, J1, J2.
    [Fact]
    public void Edd_takes_the_earliest_due_date() =>
        Assert.Equal("A@1 / A@5 / A@0", Trial.Starts("edd", Trial.Shop(("A:4", 6, 1), ("A:2", 8, 1), ("A:1", 5, 1))));

    // At 0 the ratios are 6/4, 8/2 and 5/1, so J1 goes. At 4 they are 4/2 and 1/1: J3 has overtaken J2.
    [Fact]
    public void Cr_takes_the_least_ratio_at_the_instant_of_choice() =>
        Assert.Equal("A@0 / A@5 / A@4", Trial.Starts("cr", Trial.Shop(("A:4", 6, 1), ("A:2", 8, 1), ("A:1", 5, 1))));

    // The slacks are 10 - 8, 7 - 3 and 4 - 1: J1, J3, J2, though J1 is due last.
    [Fact]
    public void Mslack_counts_all_the_work_that_is_left() =>
        Assert.Equal("A@0 B@2 / A@3 / A@2", Trial.Starts("mslack", Trial.Shop(("A:2 B:6", 10, 1), ("A:3", 7, 1), ("A:1", 4, 1))));

    // The mean time is 3, so slack is divided by 6. At 0 the indices are 1/2, 4/4 x exp(-6/6) = 0.37 and 3/3, so J3
    // goes. At 3 J2's has grown to exp(-3/6) = 0.61, which is above J1's 1/2.
    [Fact]
    public void Atc_weighs_a_job_more_as_its_slack_runs_out() =>
        Assert.Equal("A@7 / A@3 / A@0", Trial.Starts("atc", Trial.Shop(("A:2", 2, 1), ("A:4", 10, 4), ("A:3", 3, 3))));

    [Theory]
    [InlineData("edd")]
    [InlineData("cr")]
    [InlineData("atc")]
    [InlineData("mslack")]
    public void Jobs_without_a_due_date_go_last_in_their_own_order(string rule) =>
        Assert.Equal("A@5 / A@7 / A@0", Trial.Starts(rule, Trial.Shop(("A:2", null, 9), ("A:1", null, 9), ("A:5", 1e6, 1))));

    [Fact]
    public void Atc_puts_a_job_of_no_weight_last() =>
        Assert.Equal("A@5 / A@0", Trial.Starts("atc", Trial.Shop(("A:0", 0, 0), ("A:5", 100, 1))));
}
