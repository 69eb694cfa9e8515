namespace PetNMA.Browser.Tests;

public sealed class StudyTests : BrowserTest
{
    [BrowserFact]
    public async Task A_study_is_refused_then_started_outlives_a_reload_is_cancelled_and_gives_its_report()
    {
        var page = await OpenAsOperatorAsync("/studies");
        await page.GetByRole(AriaRole.Link, new() { Name = "New study" }).ClickAsync();
        await page.GetByLabel("Built in").SelectOptionAsync("fms01");
        await Expect(page.Locator(".shop-summary")).ToContainTextAsync("FMS01");
        await page.GetByLabel("Replications", new() { Exact = true }).FillAsync("3000");
        await page.GetByLabel("Setting to vary").SelectOptionAsync("Mtbf");
        await page.GetByLabel("Values").FillAsync("400, 1");
        var start = page.GetByRole(AriaRole.Button, new() { Name = "Start the study" });
        await start.ClickAsync();
        await Expect(page.Locator(".problem-list")).ToContainTextAsync("would hardly ever finish");
        await page.GetByLabel("Values").FillAsync("400, 800");
        await start.ClickAsync();

        // Two policies at two values, each with a mark in the plot of the makespan.
        await Expect(page.Locator(".interval-plot", new() { HasText = "Makespan", HasNotText = "against" }).Locator("circle")).ToHaveCountAsync(4);
        await Expect(page.Locator(".study-means thead th")).ToHaveTextAsync(
            ["Mean time between failures", "Policy", "Makespan", "Weighted tardiness", "Switches", "Switches per op.", "Moves", "Moves per op.", "Search time (ms)", "Runs"]);
        await GoToAsync(page, page.Url);
        var progress = page.Locator(".study-progress");
        await Expect(progress).Not.ToHaveTextAsync((await progress.TextContentAsync())!);
        await page.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync();
        await Expect(progress).ToHaveAttributeAsync("data-state", "cancelled");
        await page.SetViewportSizeAsync(390, 844);
        await EveryPageTests.CheckAsync(page, "study");

        var means = await page.Locator(".study-means tbody").InnerTextAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByRole(AriaRole.Link, new() { Name = "Report" }).ClickAsync());
        var report = await NewWindowAsync(new() { ViewportSize = new() { Width = 390, Height = 844 } });
        await report.SetContentAsync(await File.ReadAllTextAsync(await download.PathAsync()));
        Assert.Equal(means, await report.Locator(".study-means tbody").InnerTextAsync());
        await Expect(report.Locator("main")).ToContainTextAsync("Incomplete");
        await EveryPageTests.CheckAsync(report, "report");

        // Upright A4 with margins of 20 mm.
        await report.SetViewportSizeAsync(642, 970);
        await report.EmulateMediaAsync(new() { Media = Media.Print });
        var cutOff = await report.Locator(".study-table").EvaluateAllAsync<int[]>("tables => tables.map(table => table.scrollWidth - table.clientWidth)");
        Assert.Equal([0, 0], cutOff);
    }
}
