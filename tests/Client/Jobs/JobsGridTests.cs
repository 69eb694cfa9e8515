using PetNMA.Client.Jobs;

namespace PetNMA.Client.Tests.Jobs;

public sealed class JobsGridTests : DashboardTest
{
    private readonly List<string?> picks = [];

    [Fact]
    public void A_job_is_late_or_on_time_only_if_it_has_a_due_date()
    {
        using var german = new CultureScope("de-DE");
        var run = Samples.Run();

        var grid = Grid(run with { Jobs = [.. run.Jobs, new() { Id = Samples.Markup, State = JobState.Pending, Due = 20, End = 32.5, Weight = 1.5 }] });

        Assert.Equal(
            ["A|Running|32.5|40|on time|1", "B|Done|8|–|–|1", $"{Samples.Markup}|Pending|32.5|20|+12.5|1.5"],
            grid.FindAll("tbody tr").Select(row => string.Join('|', row.Children.Select(Text))));
    }

    [Fact]
    public void With_a_start_date_ends_are_clock_times_and_lateness_keeps_its_unit()
    {
        var grid = Grid(Samples.Run() with
        {
            Start = new(2026, 3, 2, 5, 0, 0, TimeSpan.Zero),
            TimeZone = "Europe/Berlin",
            Jobs = [new() { Id = "A", State = JobState.Moving, Due = 60, End = 1440 }, new() { Id = "B", State = JobState.Cancelled, End = 8 }],
        });

        Assert.Equal(
            ["A|Moving|Tue 06:00|07:00|+1,380 min|1", "B|Cancelled|06:08|–|–|1"],
            grid.FindAll("tbody tr").Select(row => string.Join('|', row.Children.Select(Text))));
    }

    [Fact]
    public async Task A_row_picks_its_job_and_lets_go_of_the_picked_one()
    {
        var grid = Grid(Samples.Run(), picked: "A");
        Assert.Equal("A", Text(grid.Find("[data-picked] .job-name")));

        await grid.FindAll("tbody tr")[1].Children[2].ClickAsync();
        await grid.Find("[data-picked] .job-name").ClickAsync();

        Assert.Equal(["B", null], picks);
    }

    [Fact]
    public async Task The_order_and_the_page_outlast_a_new_snapshot()
    {
        static RunSnapshot Jobs(JobState state) => Samples.Run() with
        {
            Jobs = [.. Enumerable.Range(1, 12).Reverse().Select(number => new JobStatus { Id = $"J{number}", State = state, End = 1 })],
        };
        var grid = Grid(Jobs(JobState.Pending));

        await grid.Find("th > div").ClickAsync();
        await grid.Find(".rz-pager-next").ClickAsync();
        grid.Render(parameters => parameters.Add(jobs => jobs.Run, Jobs(JobState.Done)));

        // Ten to a page, and J2 comes before J10.
        Assert.Equal(["J11 Done", "J12 Done"], grid.FindAll("tbody tr").Select(row => $"{Text(row.Children[0])} {Text(row.Children[1])}"));
    }

    [Fact]
    public void An_order_cancelled_before_its_start_keeps_a_row_without_an_end()
    {
        var grid = Grid(Samples.Run() with { WithdrawnJobs = [new() { Id = "C", State = JobState.Cancelled, End = 3 }] });

        Assert.Equal("C|Cancelled|–|–|–|1", string.Join('|', grid.FindAll("tbody tr")[^1].Children.Select(Text)));
    }

    [Fact]
    public void A_cancelled_order_stays_in_the_row_where_it_was()
    {
        var run = Samples.Run();
        var grid = Grid(run);

        grid.Render(parameters => parameters.Add(each => each.Run, run with { Jobs = [run.Jobs[1]], WithdrawnJobs = [run.Jobs[0] with { State = JobState.Cancelled }] }));

        Assert.Equal(["A Cancelled", "B Done"], grid.FindAll("tbody tr").Select(row => $"{Text(row.Children[0])} {Text(row.Children[1])}"));
    }

    private IRenderedComponent<JobsGrid> Grid(RunSnapshot run, string? picked = null) => Render<JobsGrid>(parameters => parameters
        .Add(grid => grid.Run, run).Add(grid => grid.PickedJob, picked).Add(grid => grid.PickedJobChanged, picks.Add));
}
