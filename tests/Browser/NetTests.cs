using System.Net.Http.Json;
using Deque.AxeCore.Playwright;

namespace PetNMA.Browser.Tests;

public sealed class NetTests : BrowserTest
{
    private const string Working = "petri-net .net-marked[data-kind=inProcess]";
    private const string UnderRepair = "petri-net .net-marked[data-kind=repair]";

    [BrowserFact]
    public Task A_fault_sends_the_token_travelling_to_the_repair_place() => BreakTheMillAsync(ReducedMotion.NoPreference, travels: true);

    [BrowserFact]
    public Task With_reduced_motion_the_token_is_there_without_travelling() => BreakTheMillAsync(ReducedMotion.Reduce, travels: false);

    [BrowserFact]
    public async Task A_click_on_a_lane_picks_its_job_and_the_keys_do_the_same()
    {
        var page = await OpenNetAsync(await Server.CreateRunAsync(Shops.WithASpare()));
        var (lanes, jobs) = (page.Locator(".net-lanes"), page.GetByLabel("Focus on a job"));

        await lanes.ClickAsync(new() { Position = new() { X = 10, Y = 10 } });
        await Expect(jobs).ToHaveValueAsync("A-100");
        await Expect(page.Locator(".net-band")).ToHaveAttributeAsync("data-focused", "true");

        await lanes.PressAsync("Escape");
        await Expect(page.Locator(".net-band")).ToHaveAttributeAsync("data-focused", "false");
        await lanes.PressAsync(".");
        await Expect(page.Locator(".net-tip")).ToContainTextAsync("A token here would mean that A-100 has not begun");
        await lanes.PressAsync("Enter");
        await Expect(jobs).ToHaveValueAsync("A-100");
    }

    [BrowserFact]
    public async Task The_switch_hides_the_failure_arcs_and_nodes()
    {
        var page = await OpenNetAsync(await Server.CreateRunAsync(Shops.WithASpare()));
        var drawn = page.Locator("petri-net [data-style=failure] path:not([d=''])");
        await Expect(drawn).Not.ToHaveCountAsync(0);

        await page.GetByRole(AriaRole.Switch, new() { Name = "Failure arcs" }).PressAsync("Space");

        await Expect(drawn).ToHaveCountAsync(0);
        await Expect(page.Locator(Working)).ToBeVisibleAsync();
    }

    [BrowserFact]
    public async Task A_machine_named_like_markup_stays_text_and_can_be_focused()
    {
        const string name = "<img src=x onerror=alert(1)>";
        var page = await OpenNetAsync(await Server.CreateRunAsync(Shops.WithASpare(name)), new() { Locale = "de-DE" });

        await page.GetByLabel("Focus on a machine").SelectOptionAsync(name);
        await Expect(page.Locator(".net-machine[data-focused=true]")).ToHaveTextAsync(name);
        await page.Locator(Working).HoverAsync(new() { Force = true });

        await Expect(page.Locator(".net-tip")).ToContainTextAsync($"A-100 is on {name} for step 1, which takes 100.5 min");
        await Expect(page.Locator(".net img")).ToHaveCountAsync(0);
    }

    private async Task BreakTheMillAsync(ReducedMotion motion, bool travels)
    {
        var run = await Server.CreateRunAsync(Shops.WithASpare());
        var page = await OpenNetAsync(run, new() { ReducedMotion = motion });
        await Expect(page.Locator(Working)).ToHaveAttributeAsync("data-on", "Mill");
        await page.EvaluateAsync("""
            new MutationObserver(() => window.travelled ||= document.querySelector(".net-traveller") !== null)
                .observe(document.querySelector("petri-net"), { childList: true, subtree: true })
            """);

        (await Server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine = "Mill", repair = 100 })).EnsureSuccessStatusCode();

        await Expect(page.Locator(UnderRepair)).ToHaveAttributeAsync("data-on", "Mill");
        await Expect(page.Locator($"{UnderRepair} .net-token")).ToBeVisibleAsync();
        await Expect(page.Locator(Working)).ToHaveAttributeAsync("data-on", "Spare");
        await Expect(page.Locator(".net-traveller")).ToHaveCountAsync(0);
        Assert.Equal(travels, await page.EvaluateAsync<bool>("window.travelled === true"));
        Assert.Empty((await page.Locator(".net").RunAxe()).Violations.Where(fault => fault.Impact is "serious" or "critical").Select(fault => fault.Id));
    }

    private async Task<IPage> OpenNetAsync(string run, BrowserNewContextOptions? options = null)
    {
        var page = await OpenAsync($"/runs/{run}", options);
        await page.GetByRole(AriaRole.Tab, new() { Name = "Petri net" }).ClickAsync();
        await page.Locator("petri-net[data-drawn]").ScrollIntoViewIfNeededAsync();
        return page;
    }
}
