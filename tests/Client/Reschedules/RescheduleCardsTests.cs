using PetNMA.Client.Reschedules;

namespace PetNMA.Client.Tests.Reschedules;

public sealed class RescheduleCardsTests : DashboardTest
{
    private readonly List<string?> picks = [];

    [Fact]
    public void Without_a_story_it_says_what_will_come_or_that_none_came()
    {
        var cards = Cards();
        Assert.Equal("The first plan still holds", Text(cards.Find(".empty-state strong")));

        cards.Render(parameters => parameters.Add(panel => panel.Run, Samples.Run().Finished()));

        Assert.Equal("It all went to plan", Text(cards.Find(".empty-state strong")));
    }

    [Fact]
    public void The_story_is_announced_once_the_search_is_over()
    {
        var cards = Cards(Stories.Searching);
        Assert.Equal("", Text(cards.Find("[aria-live=polite]")));
        Assert.Equal(["Waiting costs", "31 min", "Rescheduling saved", "…"], cards.FindAll("dt, dd").Select(Text));

        Show(cards, Stories.Adopted);

        Assert.StartsWith("Mill down at 142 for 31 min. Waiting would end at 468; the new plan", Text(cards.Find("[aria-live=polite]")));
    }

    [Fact]
    public void The_cost_and_the_saving_are_drawn_to_scale_in_any_culture()
    {
        using var german = new CultureScope("de-DE");
        var cards = Cards(Stories.Adopted);

        // 441 - 437 and 468 - 441; 4 is 12.9% of 31.
        Assert.Equal(["The fault cost", "4 min", "Rescheduling saved", "27 min"], cards.FindAll("dt, dd").Select(Text));
        Assert.Equal(["0%", "100%", "12.9%"], cards.FindAll(".reschedule-compare rect").Select(bar => bar.GetAttribute("width")));

        // 12.5 and 80 of 250 ms; 18 of the 27 came with the first step.
        Assert.Equal("M0 0H5V66.7H32V100H100", cards.Find(".search-trace-line").GetAttribute("d"));
    }

    [Fact]
    public void A_plan_that_beats_the_one_before_is_not_called_a_cost() =>
        Assert.Equal("Ahead of before by", Text(Cards(Stories.Adopted with { After = Stories.EndingAt(430) }).Find("[data-figure=cost] dt")));

    [Fact]
    public void A_search_without_a_gain_draws_no_progress()
    {
        var cards = Cards(Stories.Searching with { Outcome = RescheduleOutcome.Kept, After = Stories.Searching.Waiting, ElapsedMs = 250, Progress = [new(0, 468)] });

        Assert.Equal("no time", Text(cards.Find("[data-figure=saved] dd")));
        Assert.Equal("The search took 250 ms.", Text(cards.Find(".search-note")));
        Assert.Empty(cards.FindAll(".search-trace, .reschedule-moves"));
    }

    [Fact]
    public void A_moved_operation_picks_its_job_and_then_lets_it_go()
    {
        var cards = Cards(Stories.Adopted);
        Assert.Equal("Mill at 150 → Lathe at 145.5", Text(cards.Find(".reschedule-moves .muted")));
        Assert.Equal("and 1 more", Text(cards.Find(".reschedule-more")));

        cards.Find(".reschedule-moves button").Click();
        cards.Render(parameters => parameters.Add(panel => panel.PickedJob, "A"));
        cards.Find(".reschedule-moves [aria-pressed=true]").Click();

        Assert.Equal(["A", null], picks);
    }

    [Fact]
    public void An_earlier_card_stays_open_as_more_arrive_but_not_through_a_restart()
    {
        var second = Stories.Adopted with { Id = 2, At = 150 };
        var cards = Cards(Stories.Adopted, second);
        cards.Find(".reschedule-earlier [aria-expanded=false]").Click();

        Show(cards, Stories.Adopted, second, second with { Id = 3 });
        Assert.Contains("Mill down at 142", Text(cards.Find("[aria-expanded=true]")));
        Assert.Equal(2, cards.FindAll(".reschedule-card").Count);

        Show(cards, Stories.Adopted with { At = 9 }, second);
        Assert.Empty(cards.FindAll("[aria-expanded=true]"));
    }

    private static void Show(IRenderedComponent<RescheduleCards> cards, params Reschedule[] stories) =>
        cards.Render(parameters => parameters.Add(panel => panel.Run, Samples.Run() with { Reschedules = stories }));

    private IRenderedComponent<RescheduleCards> Cards(params Reschedule[] stories) => Render<RescheduleCards>(parameters => parameters
        .Add(panel => panel.Run, Samples.Run() with { Reschedules = stories }).Add(panel => panel.PickedJobChanged, picks.Add));
}
