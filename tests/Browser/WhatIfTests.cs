namespace PetNMA.Browser.Tests;

public sealed class WhatIfTests : BrowserTest
{
    [BrowserFact]
    public async Task An_operator_sees_a_fault_over_the_old_plan_discards_it_and_then_applies_it_once()
    {
        var run = await Server.CreateRunAsync(Shops.WithASpare());
        var page = await OpenAsOperatorAsync($"/runs/{run}");
        var form = page.Locator(".action-form");
        var untouched = (await Server.SnapshotAsync(run)).GetProperty("sequence").GetInt64();

        await PreviewAsync();
        await Expect(form.Locator(".gantt-bar[data-job='A-100'][data-on=Spare]")).ToBeVisibleAsync();
        await Expect(form.Locator("gantt-chart .gantt-ghosts")).Not.ToHaveAttributeAsync("d", "");
        await Expect(form.Locator("[data-figure=end] b")).ToContainTextAsync("+1");
        await form.GetByText("Discard").ClickAsync();
        await Expect(form).ToHaveCountAsync(0);
        Assert.Equal(untouched, (await Server.SnapshotAsync(run)).GetProperty("sequence").GetInt64());

        await PreviewAsync();
        await form.GetByText("Apply").DblClickAsync();
        await Expect(page.Locator(".receipt")).ToContainTextAsync("Mill is down for 90 min");
        await Expect(form).ToHaveCountAsync(0);
        Assert.Single((await Server.SnapshotAsync(run)).GetProperty("faults").EnumerateArray());

        async Task PreviewAsync()
        {
            await page.GetByLabel("Type a repair time for Mill").ClickAsync();
            await form.GetByLabel("Repair time").FillAsync("90");
            await form.GetByText("What if?").ClickAsync();
            await Expect(form.Locator("h2")).ToHaveTextAsync("What if Mill breaks now, for 90 min?");
        }
    }
}
