using System.Net;

namespace PetNMA.Server.Tests.Api;

public sealed class PolicyOptionsTests
{
    [Theory]
    [InlineData(""" "algorithm": "paper", "parameters": {"population": 10, "generations": null} """, false, """{"population":10}""")]
    [InlineData(""" "algorithm": "spt", "active": true """, true, "{}")]
    [InlineData(""" "active": false, "parameters": {} """, false, "{}")]
    public async Task The_settings_list_what_was_set(string options, bool active, string parameters)
    {
        await using var host = await TestHost.StartAsync();

        var settings = (await host.ReadAsync(await host.CreateAsync(more: $",{options}")))["settings"]!;

        Assert.Equal((active, parameters), ((bool)settings["active"]!, settings["parameters"]!.ToJsonString()));
    }

    [Theory]
    [InlineData(""" "active": true """, "active: does not apply to the algorithm memetic; it belongs to spt")]
    [InlineData(""" "parameters": {"population": 10} """, "parameters.population: does not apply to the algorithm memetic; it belongs to paper")]
    [InlineData(""" "algorithm": "paper", "parameters": {"population": -1} """, "parameters.population: -1 is not a whole number from")]
    [InlineData(""" "algorithm": "paper", "parameters": {"populaton": 10} """, "did you mean")]
    [InlineData(""" "algorithm": "paper", "parameters": {"population": "10"} """, "parameters.population: must be a number")]
    public async Task A_bad_option_starts_no_run(string options, string says)
    {
        await using var host = await TestHost.StartAsync();

        using var response = await host.SendAsync("POST", "runs", $$"""{"shop": "example", {{options}} }""");

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(says, await response.Content.ReadAsStringAsync());
        Assert.Empty((await host.CallAsync("GET", "runs")).AsArray());
    }
}
