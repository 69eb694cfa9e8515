namespace PetNMA.Browser.Tests;

public sealed class InterventionTests : BrowserTest
{
    [BrowserFact]
    public async Task The_answer_to_one_key_leaves_what_was_typed_after_it()
    {
        var page = await OpenAsOperatorAsync($"/runs/{await Server.CreateRunAsync(Shops.WithASpare())}");
        await page.GetByRole(AriaRole.Button, new() { Name = "Change", Exact = true }).ClickAsync();
        await ItemOf(page, "New order").ClickAsync();
        var due = page.Locator(".action-form").GetByLabel(new System.Text.RegularExpressions.Regex("^Due"));

        // The server hears of the first digits only, as when the last one is still on its way.
        await due.EvaluateAsync("field => { field.value = '77'; field.dispatchEvent(new Event('input', { bubbles: true })); field.value = '778'; }");

        await Expect(page.Locator(".action-form")).ToContainTextAsync("Due at 77 ");
        await Expect(due).ToHaveValueAsync("778");
    }

    [BrowserFact]
    public async Task An_operator_adds_a_rush_order_pins_it_stops_a_machine_and_breaks_one_until_it_is_repaired()
    {
        var run = await Server.CreateRunAsync(Shops.WithASpare());
        var page = await OpenAsOperatorAsync($"/runs/{run}");
        await Expect(page.Locator("gantt-chart[data-drawn]")).ToBeVisibleAsync();
        var form = page.Locator(".action-form");
        var change = page.GetByRole(AriaRole.Button, new() { Name = "Change", Exact = true });

        // With the spare stopped, the rush order has to wait, and so it can be pinned.
        await change.DblClickAsync();
        await ItemOf(page, "Maintenance window").DblClickAsync(new() { Delay = 100 });
        await form.GetByLabel("Machine").SelectOptionAsync("Spare");
        await form.GetByLabel("Lasts").FillAsync("20,5");
        await form.GetByText("Add the stop").DblClickAsync();
        await ConfirmedAsync(page, "Spare stops from now");
        await Expect(page.Locator("[data-machine=Spare]")).ToHaveAttributeAsync("data-state", "off");

        await page.Keyboard.PressAsync("c");
        await Expect(ItemOf(page, "New order")).ToBeFocusedAsync();
        await page.Keyboard.PressAsync("ArrowDown");
        await page.Keyboard.PressAsync("Enter");
        await Expect(form.GetByLabel("Same route as")).ToBeFocusedAsync();
        await form.GetByLabel("Order id").FillAsync("A-100");
        await page.Keyboard.PressAsync("Enter");
        await Expect(form.GetByRole(AriaRole.Alert)).ToContainTextAsync("already");
        await form.GetByLabel("Order id").FillAsync("Eilig");
        await page.Keyboard.PressAsync("Enter");
        await ConfirmedAsync(page, "Eilig is added");
        await Expect(change).ToBeFocusedAsync();

        await page.Keyboard.PressAsync("3");
        await page.GetByRole(AriaRole.Button, new() { Name = "Actions for Eilig" }).PressAsync("Enter");
        await Expect(ItemOf(page, "Due date or weight")).ToBeFocusedAsync();
        await page.Keyboard.PressAsync("ArrowDown");
        await page.Keyboard.PressAsync("Enter");
        await Expect(form.GetByLabel("Machine").Locator("option")).ToHaveCountAsync(2);
        await form.GetByLabel("Machine").SelectOptionAsync("Spare");
        await form.GetByRole(AriaRole.Button, new() { Name = "Pin" }).ClickAsync();
        await ConfirmedAsync(page, "pinned to Spare");
        await Expect(page.Locator(".pins")).ToContainTextAsync("Eilig, step 1 on Spare");

        await page.GetByLabel("Type a repair time for Mill").ClickAsync();
        await form.GetByLabel("No known end").CheckAsync();
        await form.GetByRole(AriaRole.Button, new() { Name = "Break" }).ClickAsync();
        await ConfirmedAsync(page, "Mill is down until it is reported repaired");

        var snapshot = await Server.SnapshotAsync(run);
        Assert.True(snapshot.GetProperty("machines")[0].GetProperty("estimated").GetBoolean());
        Assert.Equal(5, snapshot.GetProperty("jobs")[1].GetProperty("weight").GetDouble());
        Assert.Single(snapshot.GetProperty("events").EnumerateArray(), entry => entry.TryGetProperty("until", out _) && entry.TryGetProperty("at", out _));

        await page.GetByLabel("Repair Mill", new() { Exact = true }).ClickAsync();
        await Expect(page.Locator("[data-machine=Mill]")).Not.ToHaveAttributeAsync("data-state", "down");
        await page.GetByLabel("Release Eilig").ClickAsync();
        await Expect(page.Locator(".pins")).ToHaveCountAsync(0);
    }

    private static ILocator ItemOf(IPage page, string name) => page.GetByRole(AriaRole.Menuitem, new() { Name = name });

    private static async Task ConfirmedAsync(IPage page, string words)
    {
        await Expect(page.Locator(".receipt")).ToContainTextAsync(words);
        await Expect(page.Locator(".rz-dialog")).ToHaveCountAsync(0);
    }
}
