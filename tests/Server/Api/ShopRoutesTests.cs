using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;

namespace PetNMA.Server.Tests.Api;

public sealed class ShopRoutesTests
{
    private const string Export = "Open orders\nOrder;Work center;Run time (h);Due date;Prio\nA;Saw;1,5;03.04.2026 08:00;2\n";

    [Fact]
    public async Task A_sheet_becomes_a_shop_that_a_run_takes()
    {
        await using var host = await TestHost.StartAsync();

        var answer = await host.CallAsync("POST", "shops?name=week.csv&dateOrder=dmy&column=Prio=weight", Export);
        var run = await host.ReadAsync(await host.CreateAsync(answer["shop"]!.ToJsonString()));

        Assert.Equal(("week", "h", 8, 2), ((string?)run["name"], (string?)run["timeUnit"], (double)run["jobs"]![0]!["due"]!, (double)run["jobs"]![0]!["weight"]!));
        Assert.Contains("line 1: passed over above the header", answer["notes"]!.AsArray().Select(note => (string?)note));
    }

    [Theory]
    [InlineData("", TestHost.Key, HttpStatusCode.BadRequest, "say which with ?dateOrder")]
    [InlineData("?dateOdrer=dmy", TestHost.Key, HttpStatusCode.BadRequest, "did you mean")]
    [InlineData("?column=Prio", TestHost.Key, HttpStatusCode.BadRequest, "is not HEADING=FIELD")]
    [InlineData("?dateOrder=dmy", null, HttpStatusCode.Unauthorized, "key")]
    public async Task A_refusal_says_what_to_send(string query, string? key, HttpStatusCode status, string says)
    {
        await using var host = await TestHost.StartAsync();

        using var response = await host.SendAsync("POST", $"shops{query}", Export, key);

        Assert.Equal(status, response.StatusCode);
        Assert.Contains(says, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    public async Task The_template_reads_without_a_note(string format)
    {
        await using var host = await TestHost.StartAsync();

        var answer = await PostAsync(host, ("routings", new ByteArrayContent(await host.Http.GetByteArrayAsync($"/api/v1/shops/template.{format}"))));

        Assert.Equal((format, 3, 0), ((string?)answer["format"], answer["shop"]!["jobs"]!.AsArray().Count, answer["notes"]!.AsArray().Count));
    }

    [Fact]
    public async Task Two_files_must_be_a_pair()
    {
        await using var host = await TestHost.StartAsync();

        var answer = await PostAsync(host, ("a.csv", new StringContent(Export)), ("b.csv", new StringContent(Export)));

        Assert.Contains("a shop is one file, or a LEKIN pair", (string?)answer["detail"], StringComparison.Ordinal);
    }

    private static async Task<JsonNode> PostAsync(TestHost host, params (string Name, HttpContent Content)[] files)
    {
        using var form = new MultipartFormDataContent();
        Array.ForEach(files, file => form.Add(file.Content, "file", file.Name));
        host.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", TestHost.Key);
        using var response = await host.Http.PostAsync("/api/v1/shops", form);
        return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
    }
}
