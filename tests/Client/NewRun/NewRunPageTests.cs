using AngleSharp.Dom;
using Microsoft.AspNetCore.Components.Forms;
using PetNMA.Client.NewRun;
using PetNMA.Client.Runs;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Shops;

namespace PetNMA.Client.Tests.NewRun;

public sealed class NewRunPageTests : DashboardTest
{
    private (ShopSource Shop, RunSettings Settings, ClockSettings Clock, FailureSettings Failures) Created =>
        ((ShopSource, RunSettings, ClockSettings, FailureSettings))Assert.Single(Operator.Changes).Request;

    [Fact]
    public void As_it_opens_it_starts_the_first_shop_at_its_own_pace_and_only_once()
    {
        var page = Render<NewRunPage>();

        page.Find("form").Submit();
        page.Find("form").Submit();

        Assert.Equal((new ShopSource("workshop"), new RunSettings(), new ClockSettings(Speed: 120), new FailureSettings { Mtbf = 70, G1 = 1, G2 = 0.05 }), Created);
        Assert.EndsWith("runs/made", Navigation.Uri, StringComparison.Ordinal);
    }

    [Fact]
    public void A_race_takes_the_rivals_in_the_order_chosen_and_then_the_policy_that_makes_the_first_plan()
    {
        var page = Render<NewRunPage>();

        page.FindAll(".field-check").Single(label => Text(label).StartsWith("Race", StringComparison.Ordinal)).QuerySelector("input")!.Change(true);
        page.FindAll(".rivals input")[1].Change(true);
        page.Find("form").Submit();

        Assert.Equal(["right-shift, tuned, memetic"], Races.Calls);
        Assert.EndsWith("races/made", Navigation.Uri, StringComparison.Ordinal);
    }

    [Fact]
    public void A_second_objective_breaks_ties()
    {
        var page = Render<NewRunPage>();

        Field(page, "Objective").Change("LateJobs");
        Field(page, "Break ties by").Change("Flow");
        page.Find("form").Submit();
        Assert.Equal("the fewest late jobs, then the least flow time", RunWords.Goal(Created.Settings));
    }

    [Fact]
    public void Every_choice_reaches_the_server_also_under_a_German_culture()
    {
        using var german = new CultureScope("de-DE");
        var page = Render<NewRunPage>();

        Field(page, "Objective").Change("Weighted");
        Field(page, "Share of the makespan").Change("0.25");
        Field(page, "Policy").Change("right-shift");
        Choose(page, "As in the paper");
        Choose(page, "2");
        Field(page, "Faults").Change("3");
        Field(page, "Speed").Change("1.5");
        Field(page, "Seed").Change("42");
        Field(page, "Name of the run").Change(" Early shift ");
        Check(page, "Start paused");
        Field(page, "Built in").Change("fms01");
        page.Find("form").Submit();

        Assert.Equal(
            (new ShopSource("fms01"),
                new RunSettings { Objective = ObjectiveKind.Weighted, Alpha = 0.25, Algorithm = "right-shift", Seed = 42, Title = "Early shift" },
                new ClockSettings(Speed: 1.5, Paused: true),
                new FailureSettings { Scenario = 2, Faults = 3, G1 = 0.5, G2 = 0.05 }),
            Created);
        Assert.Contains("due date", Text(page.Find(".form-caution")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tuned", "tuned (active, cooling step 0.25), for")]
    [InlineData("memetic", "memetic, for")]
    public void Only_the_filled_options_of_the_chosen_policy_are_sent_and_named_in_the_title(string policy, string title)
    {
        using var german = new CultureScope("de-DE");
        var page = Render<NewRunPage>();
        Assert.Empty(page.FindAll(".policy-fields"));

        Field(page, "Policy").Change("tuned");
        page.Find("[type=checkbox]").Change(true);
        Field(page, "Cooling step").Change("0.25");
        Field(page, "Population").Change("5");
        Field(page, "Population").Change("");
        Field(page, "Policy").Change(policy);
        page.Find("form").Submit();

        Assert.Contains(title, RunWords.Describe(1, 1, Created.Settings, "min"), StringComparison.Ordinal);
    }

    [Fact]
    public void An_endless_run_is_offered_at_seven_tenths_of_full_load_and_an_overload_is_named()
    {
        var page = Render<NewRunPage>();
        Check(page, "Endless");

        // The fake shop is full with an order every 28 min.
        Assert.Equal("40", Field(page, "Mean time between orders").GetAttribute("value"));
        Field(page, "Mean time between orders").Change("14");
        Assert.Contains("200% or more. They cannot keep up", Text(page.Find("[data-load]")), StringComparison.Ordinal);

        Field(page, "Backlog").Change("30");
        Field(page, "Stability weight").Change("0.5");
        Check(page, "Hide each repair");
        page.Find("form").Submit();

        Assert.Equal((new RunSettings { Stability = 0.5, Arrivals = new(14, 30) }, true), (Created.Settings, Created.Failures.HideRepairs));
    }

    [Theory]
    [InlineData(null, null, true, null)]
    [InlineData("By hand", null, false, null)]
    [InlineData("At random", null, false, 70.0)]
    [InlineData(null, "workshop", null, 70.0)]
    public void A_shop_fails_by_its_own_data_unless_something_else_is_chosen(string? choice, string? nextShop, bool? fromShop, double? mtbf)
    {
        var page = Render<NewRunPage>();
        Field(page, "Built in").Change("worn");

        Choose(page, choice ?? "Real");
        Field(page, "Built in").Change(nextShop ?? "worn");
        page.Find("form").Submit();

        Assert.Equal((fromShop, mtbf), (Created.Failures.FromShop, Created.Failures.Mtbf));
    }

    [Fact]
    public void An_upload_is_summed_up_and_started()
    {
        var page = Render<NewRunPage>();

        page.FindComponent<InputFile>().UploadFiles(InputFileContent.CreateFromText("{}", "<b>.json"));
        page.WaitForAssertion(() => Assert.StartsWith("<b>.json: 3 machines, 4 jobs", Text(page.Find(".shop-summary")), StringComparison.Ordinal));
        page.Find("form").Submit();

        Assert.Equal("{}"u8.ToArray(), Created.Shop.Content);
    }

    [Theory]
    [InlineData("broken.json", 10, "line 2: first cause broken.json, line 5: second cause")]
    [InlineData("large.json", (1 << 20) + 1, "larger than 1 MB")]
    public void A_bad_upload_shows_all_its_problems_and_starts_nothing(string name, int bytes, string says)
    {
        var page = Render<NewRunPage>();

        page.FindComponent<InputFile>().UploadFiles(InputFileContent.CreateFromBinary(new byte[bytes], name));
        page.WaitForAssertion(() => Assert.Contains(says, string.Join(' ', page.FindAll("[role=alert] p").Select(Text)), StringComparison.Ordinal));
        page.Find("form").Submit();

        Assert.Empty(Operator.Changes);
        Assert.True(page.Find("[type=submit]").HasAttribute("disabled"));
    }

    [Fact]
    public void A_refusal_is_shown_and_the_form_keeps_what_was_typed()
    {
        var page = Render<NewRunPage>();
        Field(page, "Mean time between failures").Change("0.01");
        Operator.Refusal = new RefusalException(Refusal.BadInput, "mtbf: too small");

        page.Find("form").Submit();

        Assert.Equal(("mtbf: too small", "0.01"), (Text(page.Find("[role=alert]")), Field(page, "Mean time between failures").GetAttribute("value")));
    }

    [Fact]
    public void Without_the_key_there_is_no_form()
    {
        Operator.SignedIn = false;

        var page = Render<NewRunPage>();

        Assert.Empty(page.FindAll("form"));
        Assert.Equal("Sign in", Text(page.Find("a")));
    }

    // With a variance of 0.25, sigma is 0.5, and the deciles are 20 x exp(-+0.5 x 1.2816).
    [Theory]
    [InlineData(0.25, "Half of all repairs take under 20 min, and eight in ten between 10.5 and 38 min.")]
    [InlineData(0, "Every repair takes 20 min.")]
    public void The_plot_tells_the_repair_times_and_its_path_has_no_decimal_comma(double variance, string caption)
    {
        using var german = new CultureScope("de-DE");

        var plot = Render<RepairPlot>(with => with.Add(plot => plot.Median, 20).Add(plot => plot.LogVariance, variance).Add(plot => plot.Unit, "min"));

        Assert.Equal(caption, Text(plot.Find("figcaption")));
        Assert.All(plot.FindAll("path"), path => Assert.Matches(@"^[MLVZ\d. ]+$", path.GetAttribute("d")));
    }

    [Fact]
    public void Steadiness_and_the_hours_kept_are_sent_and_named()
    {
        var page = Render<NewRunPage>();

        Choose(page, "Calm");
        Field(page, "Always keep the next").Change("1.5");
        page.Find("form").Submit();

        Assert.Equal(new RunSettings { Steadiness = Steadiness.Calm, KeepNext = 90 }, Created.Settings);
        Assert.EndsWith(
            "memetic (calm), for the earliest end, keeping the next 1.5 h", RunWords.Describe(1, 1, Created.Settings, "min"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Stability weight", "5")]
    [InlineData("Policy", "right-shift")]
    public void Steadiness_is_neither_offered_nor_sent_where_it_has_no_effect(string field, string value)
    {
        var page = Render<NewRunPage>();

        Choose(page, "Eager");
        Field(page, field).Change(value);
        Assert.Empty(page.FindAll("[data-field='Changes of plan']"));
        page.Find("form").Submit();

        Assert.Equal(Steadiness.Balanced, Created.Settings.Steadiness);
    }

    private static IElement Field(IRenderedComponent<NewRunPage> page, string label) =>
        page.FindAll("label.field").Single(field => Text(field.Children[0]) == label).QuerySelector("input, select")!;

    private static void Check(IRenderedComponent<NewRunPage> page, string label) =>
        page.FindAll(".field-check").Single(field => Text(field).StartsWith(label, StringComparison.Ordinal)).QuerySelector("input")!.Change(true);

    private static void Choose(IRenderedComponent<NewRunPage> page, string text) => page.FindAll(".field .rz-button").Single(choice => Text(choice) == text).Click();
}
