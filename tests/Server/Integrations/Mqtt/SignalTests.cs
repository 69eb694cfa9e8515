using MQTTnet.Protocol;
using static PetNMA.Server.Tests.Integrations.Mqtt.Plant;

namespace PetNMA.Server.Tests.Integrations.Mqtt;

public sealed class SignalTests
{
    private const string DownForTwo = """{"state": "down", "repair": 2}""";

    [BrokerTheory]
    [InlineData("5")]
    [InlineData("3.1.1")]
    public async Task A_signal_goes_in_and_the_state_comes_out(string version)
    {
        await using var plant = new Plant();
        await plant.StartAllAsync($"--PetNMA:Mqtt:Version={version}");
        var before = await plant.UntilStateAsync("Saw", "busy");
        Assert.Equal("""{"state":"busy","machine":"Saw","timeUnit":"min","since":0,"until":10,"job":"A","index":0,"next":[{"job":"B","index":0,"start":10,"end":15}]}""", before.ToJsonString());

        await plant.ReportAsync("Saw", Down);
        await plant.ReportAsync("Saw", Down);
        await plant.UntilTakenAsync(2);

        Assert.True((bool)(await plant.UntilStateAsync("Saw", "down"))["estimated"]!);
        Assert.Null(Assert.Single(await plant.FaultsAsync())!["repair"]);
        Assert.Contains((await plant.Host.ReadAsync(plant.Run))["events"]!.AsArray(), entry => ((string?)entry!["kind"], (string?)entry["by"]) == ("failed", "MQTT"));

        // The session keeps what comes while the server is away, and the will tells that it is.
        await plant.RestartServerAsync(() => plant.ReportAsync("Saw", Up));
        await plant.UntilStateAsync("Saw", "busy");
    }

    [BrokerFact]
    public async Task A_retained_down_counts_once_and_a_fresh_one_counts_again()
    {
        await using var plant = new Plant();
        await plant.StartAllAsync();

        // No session keeps QoS 0, so only the retained copy can tell of this.
        await plant.RestartServerAsync(() => plant.PublishAsync(plant.Topic("Spare", "report"), DownForTwo, retain: true, MqttQualityOfServiceLevel.AtMostOnce));
        await plant.UntilStateAsync("Spare", "down");
        await plant.Host.SettledAsync(plant.Run);
        await plant.Host.CallAsync("POST", $"runs/{plant.Run}/step");
        await plant.UntilStateAsync("Spare", "idle");

        await plant.RestartServerAsync(() => Task.CompletedTask);
        await plant.UntilTakenAsync(1);
        Assert.Equal(2, (double)Assert.Single(await plant.FaultsAsync())!["repair"]!);

        await plant.ReportAsync("Spare", DownForTwo);
        await plant.UntilTakenAsync(2);
        Assert.Equal(2, (await plant.FaultsAsync()).Count);
    }

    [BrokerFact]
    public async Task Up_ends_no_stop_and_an_old_up_ends_no_fault_of_an_operator()
    {
        await using var plant = new Plant();
        await plant.StartAllAsync();
        await plant.Host.CallAsync("POST", $"runs/{plant.Run}/stops", """{"machine": "Spare", "duration": 50}""");
        await plant.ReportAsync("Spare", Up);
        await plant.ReportAsync("Mill", Up, retain: true);
        await plant.UntilTakenAsync(2);
        await plant.Host.CallAsync("POST", $"runs/{plant.Run}/faults", """{"machine": "Mill", "untilRepaired": true}""");

        await plant.RestartServerAsync(() => Task.CompletedTask);
        await plant.UntilTakenAsync(1);

        Assert.Equal(["busy", "down", "off"], (await plant.Host.ReadAsync(plant.Run))["machines"]!.AsArray().Select(machine => (string?)machine!["state"]));
        await plant.ReportAsync("Mill", Up);
        await plant.UntilStateAsync("Mill", "idle");
    }

    [BrokerFact]
    public async Task Flapping_costs_five_faults_and_its_last_state_is_acknowledged_only_once_stored()
    {
        await using var plant = new Plant();
        await plant.StartAllAsync();
        for (var flap = 0; flap < 50; flap++)
        {
            await Task.WhenAll(plant.ReportAsync("Saw", Down), plant.ReportAsync("Saw", Up));
        }

        await plant.ReportAsync("Mill", Down);

        // Five downs, the four ups between them, and the other machine, which does not wait.
        await plant.UntilTakenAsync(10);
        await Eventually.Async(() => Acknowledged() == 99);
        Assert.Equal((90, 6), (plant.Count("outdated"), (await plant.FaultsAsync()).Count));

        // The last up is still held when the server stops, so the broker sends it again.
        await plant.RestartServerAsync(() => Task.CompletedTask);
        await plant.UntilTakenAsync(2);
        var saw = (string)(await plant.Host.SettledAsync(plant.Run))["machines"]![0]!["state"]!;
        Assert.NotEqual("down", saw);
        await plant.UntilStateAsync("Saw", saw);
        Assert.Equal(6, (await plant.FaultsAsync()).Count);

        int Acknowledged() => plant.Broker.Log.Count(line => line.Contains("Received PUBACK from petnma ", StringComparison.Ordinal));
    }

    [BrokerFact]
    public async Task A_flapping_signal_is_believed_once_it_is_steady()
    {
        await using var plant = new Plant();
        await plant.StartAllAsync();
        await Task.WhenAll(Enumerable.Range(0, 14).Select(number => plant.ReportAsync("Spare", number % 2 == 0 ? Down : Up)));
        await Eventually.Async(() => plant.Count("outdated") == 4);
        Assert.Null((await plant.FaultsAsync())[^1]!["repair"]);

        await plant.UntilAsync(() => plant.Count("taken") == 10);

        Assert.Equal([0, 0, 0, 0, 0], (await plant.FaultsAsync()).Select(fault => (double?)fault!["repair"]));
    }

    [BrokerFact]
    public async Task What_is_not_understood_is_counted_with_its_reason_and_holds_nothing_up()
    {
        await using var plant = new Plant();
        await plant.StartAllAsync();
        (string Topic, string Payload, string Reason)[] bad =
        [
            (plant.Topic("Saw", "report"), "down", "broken JSON"),
            (plant.Topic("Saw", "report"), """{"state": "dwon"}""", "did you mean \"down\"?"),
            (plant.Topic("Saw", "report"), """{"state": "down", "repiar": 5}""", "did you mean \"repair\"?"),
            (plant.Topic("Saw", "report"), """{"state": "down", "repair": -5}""", "-5 is negative"),
            (plant.Topic("Saw", "report"), new string(' ', 70_000), "more than 65,536 bytes"),
            (plant.Topic("Mil", "report"), Down, "did you mean \"Mill\"?"),
            ("petnma/gone/machines/Saw/report", Down, "There is no run \"gone\""),
        ];

        await Task.WhenAll(bad.Select(message => plant.PublishAsync(message.Topic, message.Payload)));
        await plant.ReportAsync("Saw", "", retain: true);
        await plant.ReportAsync("Mill", "\uFEFF{\"state\": \"DOWN\"}\0\0");
        await plant.UntilTakenAsync(1);

        Assert.Equal((bad.Length, true), (plant.Count("refused"), plant.Status.IsHealthy));
        Assert.All(bad, message => Assert.Contains(
            plant.Status.Errors, error => error.Message.StartsWith(message.Topic, StringComparison.Ordinal) && error.Message.Contains(message.Reason, StringComparison.Ordinal)));
        Assert.Equal("Mill", (string?)Assert.Single(await plant.FaultsAsync())!["machine"]);
    }

    [BrokerFact]
    public async Task A_shadow_run_follows_starts_and_ends_with_their_own_times()
    {
        await using var plant = new Plant();
        await plant.StartAllAsync();
        plant.Run = (string)(await plant.Host.CallAsync("POST", "runs", $$"""{"shop": {{TestHost.SmallShop}}, "clock": {"mode": "virtual"}, "shadow": true}"""))["id"]!;

        await plant.ReportAsync("Spare", DownForTwo, retain: true);
        await plant.ReportAsync("Saw", """{"state": "started", "job": "A", "time": 1}""");
        await plant.ReportAsync("Mill", """{"state": "started", "job": "A", "index": 1, "time": 5}""");
        await plant.ReportAsync("Saw", """{"state": "ended", "job": "A", "time": 12}""", retain: true);
        await plant.ReportAsync("Mill", """{"state": "started", "job": "A", "time": 13}""");

        Assert.Equal(13, (double)(await plant.UntilStateAsync("Mill", "busy"))["since"]!);
        await plant.UntilErrorAsync("has not ended on \"Saw\"");

        // The two retained reports come again, and change nothing.
        await plant.RestartServerAsync(() => Task.CompletedTask);
        await Eventually.Async(() => plant.Count("taken") >= 2);
        var run = await plant.Host.ReadAsync(plant.Run);
        var first = run["plan"]!["operations"]![0]!;
        Assert.Equal((1, 12, 1, 0), ((int)first["start"]!, (int)first["end"]!, run["faults"]!.AsArray().Count, plant.Count("refused")));
    }

    [BrokerFact]
    public async Task The_own_topics_of_a_plant_reach_the_newest_run_of_a_name()
    {
        await using var plant = new Plant();
        string[] map = ["Topic=cell4/{machine}/status", "Run=Cell 4", "Field=data.mode", "Down=3,ALARM", "Up=*", "Machines:plc-17=Mill"];
        await plant.StartAllAsync([.. map.Select(setting => $"--PetNMA:Mqtt:Signals:Cell:{setting}")]);
        await plant.PublishAsync("cell4/plc-17/status", """{"data": {"mode": 3}}""", retain: true);
        await plant.UntilErrorAsync("the name \"Cell 4\"");

        plant.Run = await plant.Host.CreateAsync(TestHost.SmallShop.Replace("{ \"machines\"", "{ \"name\": \"Cell 4\", \"machines\"", StringComparison.Ordinal));
        await plant.UntilStateAsync("Mill", "down");

        await plant.PublishAsync("cell4/plc-17/status", """{"data": {"mode": "auto"}}""", retain: true);
        await plant.UntilStateAsync("Mill", "idle");
    }
}
