using System.Net;
using System.Text;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Access;
using PetNMA.Server.Hosting;
using PetNMA.Server.Storage;
using PetNMA.Server.Tests.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;
using static PetNMA.Server.Tests.Access.Visitor;

namespace PetNMA.Server.Tests.Access;

public sealed class KeyTests
{
    [Fact]
    public async Task The_journal_names_the_operator_by_api_hub_and_page()
    {
        await using var host = await TestHost.StartAsync(WithAda);
        var id = await host.CreateAsync();
        await using var hub = await HubWatcher.ConnectAsync(host, key: AdasKey);
        using var circuit = host.Circuit(AdasKey);

        await host.SendAsync("POST", $"runs/{id}/faults", """{"machine": "Mill"}""", AdasKey);
        await hub.Connection.InvokeAsync("Repair", id, new { machine = "Mill" });
        await circuit.ServiceProvider.GetRequiredService<IRunOperator>().SetClockAsync(id, new ClockChange(null, 7, null));

        var events = (await host.CallAsync("GET", $"runs/{id}/events"))["events"]!.AsArray();
        Assert.Equal(
            ["created operator", "failed Ada", "repaired Ada", "clockChanged Ada"],
            events.Where(entry => entry!["by"] is not null).Select(entry => $"{entry!["kind"]} {entry["by"]}"));
    }

    [Fact]
    public async Task An_operators_key_that_is_taken_away_ends_the_rights_of_open_connections()
    {
        await using var host = await TestHost.StartAsync(WithAda);
        var id = await host.CreateAsync();
        await using var hub = await HubWatcher.ConnectAsync(host, key: AdasKey);
        using var circuit = host.Circuit(AdasKey);
        var actions = circuit.ServiceProvider.GetRequiredService<IRunOperator>();
        Assert.True(await actions.IsSignedInAsync());

        await File.WriteAllTextAsync(Path.Combine(host.Folder.Path, "keys.json"), """{"operators": {"ada": null}}""");
        await Eventually.Async(actions.IsSignedInAsync, signedIn => !signedIn);

        Assert.Equal(Refusal.NotSignedIn, (await Assert.ThrowsAsync<RefusalException>(() => actions.StepAsync(id))).Reason);
        await Assert.ThrowsAsync<HubException>(() => hub.Connection.InvokeAsync("SetClock", id, new { speed = 2 }));
        Assert.Equal(HttpStatusCode.Unauthorized, await host.StatusAsync("POST", $"/api/v1/runs/{id}/step", Bearer(AdasKey)));
        await hub.WatchAsync(id);
    }

    [Theory]
    [InlineData(Closed, """{"ViewerKey": "another-key-0123456789"}""")]
    [InlineData(Closed, """{"ViewerKey": ""}""")]
    [InlineData("--PetNMA:Access:ViewerKey=", """{"ViewerKey": "another-key-0123456789"}""")]
    public async Task Viewers_who_lose_their_right_get_no_more_of_a_run(string setting, string keys)
    {
        await using var host = await TestHost.StartAsync(setting);
        var (id, cookie) = (await host.CreateAsync(), await host.SignInAsync(ViewerKey));
        await using var viewer = await HubWatcher.ConnectAsync(host, key: ViewerKey);
        await using var other = await HubWatcher.ConnectAsync(host, key: TestHost.Key);
        using var circuit = host.Circuit(setting == Closed ? ViewerKey : null);
        await using var stream = circuit.ServiceProvider.GetRequiredService<IRunViewer>().WatchAsync(id).GetAsyncEnumerator();
        await viewer.WatchAsync(id);
        Assert.True(await stream.MoveNextAsync());

        host.SetKeys(keys);
        await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill"}""");

        await Assert.ThrowsAsync<RefusalException>(async () => await stream.MoveNextAsync());
        await Eventually.Async(() => viewer.Connection.State == HubConnectionState.Disconnected);
        Assert.Empty(viewer.State!["faults"]!.AsArray());
        Assert.Equal(HttpStatusCode.Unauthorized, await host.StatusAsync("GET", "/api/v1/runs", cookie));
        await other.WatchAsync(id);
    }

    [Theory]
    [InlineData("", "line 1 is not valid JSON")]
    [InlineData("{\n\"ViewerKey\": top-secret-0123456789}", "line 2 is not valid JSON")]
    [InlineData("[]", "is not a JSON object")]
    [InlineData("""{"ViewKey": "top-secret-0123456789"}""", "ViewerKey")]
    [InlineData("""{"ViewerKey": "top-secret"}""", "16 or more")]
    [InlineData("""{"ViewerKey": 5}""", "is not text")]
    [InlineData("""{"ViewerKey": "\ud800"}""", "cannot be read")]
    [InlineData("""{"Operators": ["top-secret-0123456789"]}""", "Operators: is not a JSON object")]
    [InlineData("""{"Operators": {"a\nb": "top-secret-0123456789"}}""", "printable")]
    [InlineData("""{"Operators": {"Bo": "top-secret-0123456789", "bo": ""}}""", "more than once")]
    [InlineData("""{"ViewerKey": "top-secret-0123456789", "Operators": {"Bo": "top-secret-0123456789"}}""", "is the same key as")]
    public void A_bad_key_file_is_named_without_its_secrets_and_leaves_the_keys_in_force(string json, string cause)
    {
        using var folder = new ScratchFolder();
        var data = DataFolder.Open(folder.Path);
        File.WriteAllText(data.KeyFile, $$"""{"ViewerKey": "{{ViewerKey}}", /* the hall */}""", Encoding.UTF8);
        var keys = new KeyRing([], data);

        File.WriteAllText(data.KeyFile, json);
        var message = Assert.Throws<RefusalException>(keys.Reload).Message;

        Assert.StartsWith(data.KeyFile, message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("op-secret", message, StringComparison.Ordinal);
        Assert.Equal((true, false), (keys.MayView(keys.Admit(ViewerKey, "test")), keys.MayView(null)));
    }

    [Fact]
    public void A_key_that_the_server_made_is_kept_until_its_file_goes_and_one_from_the_settings_is_never_printed()
    {
        using var folder = new ScratchFolder();
        var data = DataFolder.Open(folder.Path);

        var (made, kept, set) = (new KeyRing([], data), new KeyRing([], data), new KeyRing([new(KeySetting.OperatorKey, "mine", "test")], data));
        var user = kept.Admit(made.Printable!, "test");
        File.Delete(data.OperatorKeyFile);
        kept.Reload();

        Assert.Equal(32, made.Printable!.Length);
        Assert.Null(set.Printable);
        Assert.Equal((true, false, false), (made.MayOperate(user), set.MayOperate(user), kept.MayOperate(user)));
    }

    [Fact]
    public void Bad_settings_of_access_are_reported_together()
    {
        using var folder = new ScratchFolder();
        string[] bad = ["Access:ViewerKey=short", "Access:Origins=plant.example", "Limits:Circuits=0", "Proxy:Addresses=::1,gateway", "Proxy:PathBase=petnma"];

        var refusal = Assert.Throws<RefusalException>(() => WebServer.Build([.. bad.Select(setting => $"--PetNMA:{setting}")], DataFolder.Open(folder.Path)));

        Assert.Equal(bad.Select(setting => $"PetNMA:{setting.Split('=')[0]}"), refusal.Problems.Select(problem => problem.Split(": ")[0]));
    }
}
