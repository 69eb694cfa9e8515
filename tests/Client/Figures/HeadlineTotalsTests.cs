using PetNMA.Client.Figures;

namespace PetNMA.Client.Tests.Figures;

public sealed class HeadlineTotalsTests : DashboardTest
{
    [Fact]
    public void An_undisturbed_run_is_as_first_planned()
    {
        var run = Samples.Run();

        Assert.Equal(["Projected end", "32.5 min", "as first planned"], Total(run, "makespan"));
        Assert.Equal(["Jobs done", "1 of 2", "none running late"], Total(run, "jobs"));
        Assert.Equal(["Machines up", "2 of 2", "0 failures so far"], Total(run, "machines"));
    }

    [Fact]
    public void A_fault_shows_what_it_cost()
    {
        // The mill is back at 41.5, so A ends at 61.5: 29 after the first plan, and 21.5 after it is due.
        var run = Samples.Run().WithFault("Mill", 31);
        run = run with { Plan = run.Plan with { Makespan = 61.5, TotalWeightedTardiness = 21.5 }, Jobs = [run.Jobs[0] with { End = 61.5 }, run.Jobs[1]] };

        Assert.Equal(["Projected end", "61.5 min", "+29 on the first plan"], Total(run, "makespan"));
        Assert.Equal(["Weighted tardiness", "21.5", "+21.5 on the first plan"], Total(run, "tardiness"));
        Assert.Equal("1 running late", Total(run, "jobs")[2]);
        Assert.Equal(["Machines up", "1 of 2", "1 failure so far"], Total(run, "machines"));
    }

    [Fact]
    public void A_shop_without_due_dates_says_so()
    {
        var run = Samples.Run();

        Assert.Equal("no due dates", Total(run with { Jobs = [run.Jobs[1]] }, "tardiness")[2]);
    }

    [Fact]
    public void A_finished_run_projects_nothing() => Assert.Equal("Ended at", Total(Samples.Run().Finished(), "makespan")[0]);

    [Fact]
    public void Work_in_progress_counts_the_jobs_that_have_begun_and_not_ended()
    {
        var run = Samples.Run() with { Jobs = [.. Enum.GetValues<JobState>().Select(state => new JobStatus { Id = $"{state}", State = state, End = 1 })] };

        Assert.Equal(["Work in progress", "3 jobs", "1 running, 1 waiting, 1 moving"], Total(run, "progress"));
    }

    [Fact]
    public void A_dated_shop_ends_at_a_clock_time_and_is_behind_by_a_length()
    {
        var run = Samples.Run().Dated();
        var totals = Render<HeadlineTotals>(parameters => parameters.Add(part => part.Run, run with { Plan = run.Plan with { Makespan = 540 } }));

        Assert.Equal(["06:00 Sun", "+507.5 min on the first plan"], totals.FindAll("[data-total=makespan] dd").Select(Text));
    }

    [Fact]
    public void An_endless_run_counts_its_orders_and_says_when_it_cannot_keep_up()
    {
        var orders = new OrderTotals { Finished = 4, Late = 1, FlowTime = 90, Load = 1.25, Overloaded = true, TurnedAway = 2 };
        var totals = Render<HeadlineTotals>(parameters => parameters.Add(part => part.Run, Samples.Run() with { Orders = orders }));

        Assert.Empty(totals.FindAll("[data-total=makespan]"));
        Assert.Equal("22.5 min", Text(totals.Find("[data-total=flow] dd")));
        Assert.Equal(
            "Overloaded. Orders come faster than the shop can work: they need 125% of its busiest machines' time. 2 orders were turned away.",
            Text(totals.Find(".order-notice")));
    }

    [Fact]
    public void A_job_that_has_ended_is_not_running_late_and_an_order_cancelled_before_its_start_is_counted()
    {
        var late = new JobStatus { Id = "A", State = JobState.Done, Due = 1, End = 2 };
        var run = Samples.Run() with
        {
            Jobs = [late, late with { Id = "B" }, late with { Id = "C", State = JobState.Waiting }],
            WithdrawnJobs = [new() { Id = "D", State = JobState.Cancelled, End = 1 }],
        };

        Assert.Equal(["Jobs done", "2 of 3", "1 running late, 2 ended late, 1 cancelled"], Total(run, "jobs"));
    }

    private string[] Total(RunSnapshot run, string name) =>
        [.. Render<HeadlineTotals>(parameters => parameters.Add(totals => totals.Run, run)).FindAll($"[data-total={name}] > *").Select(Text)];
}
