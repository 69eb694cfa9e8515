namespace PetNMA.Server.Tests.Api;

public sealed class DownloadNameTests
{
    [Theory]
    [InlineData("plan.xlsx", "../Säge 4: \\\"week\\\"", "Säge-4-week-plan.xlsx")]
    [InlineData("history.csv", "???", "shop-history.csv")]
    [InlineData("export", "Cell 4", "Cell-4-run.jsonl.gz")]
    [InlineData("net/input.csv", "Cell 4", "Cell-4-input.csv")]
    public async Task A_download_is_named_by_its_shop(string route, string shop, string name)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(
            $$"""{"name": "{{shop}}", "machines": [{"id": "M"}], "jobs": [{"id": "A", "operations": [{"machines": {"M": 1} }]}]}""");

        using var response = await host.SendAsync("GET", $"runs/{id}/{route}");

        Assert.Equal(name, response.Content.Headers.ContentDisposition!.FileNameStar);
    }
}
