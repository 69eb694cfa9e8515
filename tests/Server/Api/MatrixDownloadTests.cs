using System.Net;

namespace PetNMA.Server.Tests.Api;

public sealed class MatrixDownloadTests
{
    private const string OddShop = """{"machines": [{"id": "=\"Säge\",1"}], "jobs": [{"id": "007", "operations": [{"machines": {"=\"Säge\",1": 1}}]}]}""";

    [Fact]
    public async Task Both_forms_hold_the_same_cells_under_ids_that_stay_text()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(OddShop);

        using var dense = await host.SendAsync("GET", $"runs/{id}/net/incidence.csv?failures=false", key: null);
        var sparse = await host.Http.GetStringAsync($"/api/v1/runs/{id}/net/input.csv?failures=false&form=sparse");

        Assert.Equal(
            ("text/csv", $"{(string?)(await host.ReadAsync(id))["name"]}-incidence-without-failures.csv"),
            (dense.Content.Headers.ContentType!.MediaType, dense.Content.Headers.ContentDisposition!.FileNameStar));
        Assert.Equal("\uFEFF"u8.ToArray(), (await dense.Content.ReadAsByteArrayAsync())[..3]);
        Assert.Equal(
            """"
            transition,"available_007","process_007_0_=""Säge"",1","completed_007","free_=""Säge"",1"
            "start_007_0_=""Säge"",1",-1,1,0,-1
            "end_007_0_=""Säge"",1",0,-1,1,1

            """".ReplaceLineEndings("\r\n"),
            await dense.Content.ReadAsStringAsync());
        Assert.Equal(
            """"
            transition,place,value
            "start_007_0_=""Säge"",1","available_007",-1
            "start_007_0_=""Säge"",1","free_=""Säge"",1",-1
            "end_007_0_=""Säge"",1","process_007_0_=""Säge"",1",-1

            """".ReplaceLineEndings("\r\n"),
            sparse);
    }

    [Fact]
    public async Task A_large_net_comes_only_in_the_sparse_form()
    {
        await using var host = await TestHost.StartAsync();
        var route = string.Join(',', Enumerable.Repeat("""{"machines": {"M": 1}}""", 1_500));
        var id = await host.CreateAsync($$"""{"machines": [{"id": "M"}], "jobs": [{"id": "A", "operations": [{{route}}]}]}""");

        using var dense = await host.SendAsync("GET", $"runs/{id}/net/incidence.csv");
        var sparse = await host.Http.GetStringAsync($"/api/v1/runs/{id}/net/incidence.csv?form=sparse");

        // Each operation has three transitions of three arcs, and the machine two of two. The header is one more line.
        Assert.Equal(HttpStatusCode.BadRequest, dense.StatusCode);
        Assert.Contains("4,502 transitions by 3,003 places are more than the 10,000,000 cells", await dense.Content.ReadAsStringAsync());
        Assert.Equal((1_500 * 9) + 4 + 1, sparse.Count('\n'));
    }

    [Theory]
    [InlineData("pre.csv", "choose from input, output, incidence")]
    [InlineData("input.csv?form=thin", "choose from dense, sparse")]
    [InlineData("input.csv?failures=0", "failures: unknown value")]
    public async Task An_unknown_choice_is_refused(string path, string says)
    {
        await using var host = await TestHost.StartAsync();

        using var response = await host.SendAsync("GET", $"runs/{await host.CreateAsync()}/net/{path}");

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(says, await response.Content.ReadAsStringAsync());
    }
}
