using System.Net;
using System.Net.Http.Json;

namespace PetNMA.Browser.Tests;

public sealed class ShadowTests : BrowserTest
{
    [BrowserFact]
    public async Task An_operator_starts_a_shadow_run_puts_a_refused_report_right_and_reports_by_hand()
    {
        var page = await OpenAsOperatorAsync("/runs/new");
        await page.GetByLabel("Shadow run").CheckAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Start the run" }).ClickAsync();
        var id = (await page.Locator(".control-room").GetAttributeAsync("data-run"))!;
        await Expect(page.Locator(".run-title")).ToContainTextAsync("Shadow");
        var first = (await Server.SnapshotAsync(id)).GetProperty("plan").GetProperty("operations")[0];
        var (machine, job) = (first.GetProperty("machine").GetString(), first.GetProperty("job").GetString());

        using var refused = await Server.Api.PostAsJsonAsync($"runs/{id}/reports", new { machine, state = "ended", job });
        using var misnamed = await Server.Api.PostAsJsonAsync($"runs/{id}/reports", new { machine, state = "started", job = "<b>X</b>" });
        Assert.Equal(HttpStatusCode.Conflict, refused.StatusCode);
        var entries = page.Locator(".refused-reports li");
        await Expect(entries.Last).ToContainTextAsync($"{machine} started <b>X</b>");
        await entries.Last.GetByRole(AriaRole.Button, new() { Name = "Dismiss" }).ClickAsync();
        await Expect(entries).ToHaveCountAsync(1);
        await entries.GetByRole(AriaRole.Button, new() { Name = "Report:" }).ClickAsync();
        await Expect(page.Locator($"[data-machine='{machine}']")).ToHaveAttributeAsync("data-state", "busy");
        await entries.GetByRole(AriaRole.Button, new() { Name = "Send again" }).ClickAsync();
        await Expect(entries).ToHaveCountAsync(0);

        await page.GetByRole(AriaRole.Button, new() { Name = "Report work" }).ClickAsync();
        var chosen = await page.GetByRole(AriaRole.Dialog).GetByLabel("Machine").InputValueAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Report", Exact = true }).ClickAsync();
        await Expect(page.Locator($"[data-machine='{chosen}']")).ToHaveAttributeAsync("data-state", "busy");
    }
}
