using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Server.Integrations.Mqtt;
using static PetNMA.Server.Tests.Integrations.Mqtt.Plant;

namespace PetNMA.Server.Tests.Integrations.Mqtt;

public sealed class ConnectionTests
{
    [BrokerFact]
    public async Task A_broker_may_be_down_at_the_start_and_be_killed_and_come_back()
    {
        await using var plant = new Plant();
        await plant.StartServerAsync();
        await plant.UntilErrorAsync("Cannot connect");
        Assert.False(plant.Status.IsHealthy);

        await plant.Broker.StartAsync();
        await plant.ListenAsync();
        await plant.UntilStateAsync("Saw", "busy");
        Assert.True(plant.Status.IsHealthy);

        plant.Broker.Kill();
        await plant.UntilAsync(() => !plant.Status.IsHealthy);
        await plant.Host.CallAsync("POST", $"runs/{plant.Run}/faults", """{"machine": "Mill", "repair": 5}""");
        await plant.Broker.StartAsync();
        await plant.ListenAsync();

        // The broker has lost all, so what did not change must come again too, and so must the subscription.
        await plant.UntilPresenceAsync("online");
        await plant.UntilStateAsync("Mill", "down");
        await plant.UntilStateAsync("Spare", "idle");
        await plant.ReportAsync("Mill", Up);
        await plant.UntilStateAsync("Mill", "idle");
    }

    [BrokerFact]
    public async Task The_will_of_a_killed_server_says_that_it_is_offline()
    {
        await using var plant = new Plant();
        using var data = new ScratchFolder();
        await plant.Broker.StartAsync();
        await plant.ListenAsync();
        await using var server = await Storage.RealServer.StartAsync(data, $"--PetNMA:Mqtt:Broker={plant.Broker.Address}", "--PetNMA:Mqtt:Prefix=works/north", "--PetNMA:Demo:Enabled=false");
        await Eventually.Async(() => plant.Heard.GetValueOrDefault("works/north/status") == """{"state":"online"}""");

        await server.KillAsync();
        await plant.ListenAsync();

        await Eventually.Async(() => plant.Heard.GetValueOrDefault("works/north/status") == """{"state":"offline"}""");
    }

    [BrokerFact]
    public async Task Awkward_ids_stay_one_level_and_deleted_runs_leave_nothing_retained()
    {
        await using var plant = new Plant();
        await plant.StartAllAsync();
        Dictionary<string, string> levels = new() { ["a/b"] = "a%2Fb", ["C++ #2"] = "C%2B%2B %232", ["a%2Fb"] = "a%252Fb", ["$Fräse 🔧"] = "$Fräse 🔧", ["x\uFFFF"] = "x%EF%BF%BF" };
        var jobs = new[] { new { id = "J", operations = new[] { new { machines = levels.ToDictionary(entry => entry.Key, _ => 5) } } } };
        plant.Run = await plant.Host.CreateAsync(JsonSerializer.Serialize(new { machines = levels.Keys.Select(id => new { id }), jobs }));

        foreach (var (id, level) in levels)
        {
            await plant.ReportAsync(level, Down);
            Assert.Equal(id, (string?)(await plant.UntilStateAsync(level, "down"))["machine"]);
        }

        await plant.Host.CallAsync("DELETE", $"runs/{plant.Run}");
        await plant.UntilAsync(() => levels.Values.All(level => plant.Heard[plant.Topic(level)] == ""));

        const string Orphan = "petnma/deleted-meanwhile/machines/Saw/state";
        await plant.RestartServerAsync(() => plant.PublishAsync(Orphan, Down, retain: true));
        await plant.UntilAsync(() => plant.Heard.GetValueOrDefault(Orphan) == "");

        // The presence and the three machines of the run that is left, and then this marker.
        await plant.ListenAsync();
        await plant.PublishAsync("marker", "last");
        await Eventually.Async(() => plant.Heard.ContainsKey("marker"));
        Assert.Equal(5, plant.Heard.Count);
    }

    [BrokerFact]
    public async Task A_wrong_password_is_shown_without_the_password_and_the_right_one_gets_in()
    {
        await using var plant = new Plant();
        await plant.Broker.StartAsync($"password_file {await plant.Broker.WritePasswordFileAsync("cell", "right-wörd")}");
        await plant.StartServerAsync("--PetNMA:Mqtt:UserName=cell", "--PetNMA:Mqtt:Password=wrong-word");
        await plant.UntilErrorAsync("Check PetNMA:Mqtt:UserName and Password");
        Assert.DoesNotContain("wrong-word", JsonSerializer.Serialize(plant.Status), StringComparison.Ordinal);

        await plant.Host.RestartAsync(null, $"--PetNMA:Mqtt:Broker={plant.Broker.Address}", "--PetNMA:Mqtt:UserName=cell", "--PetNMA:Mqtt:Password=right-wörd");
        await plant.ListenAsync(plant.Broker.ClientOptions().WithCredentials("cell", "right-wörd"));

        await plant.UntilStateAsync("Saw", "busy");
    }

    [BrokerFact]
    public async Task Tls_needs_a_trusted_certificate_for_the_right_host_and_shows_its_own()
    {
        await using var plant = new Plant();
        var (own, broker, stranger) = (Certify(plant, "own"), Certify(plant, "broker", IPAddress.Loopback), Certify(plant, "stranger"));
        string[] secure = [$"--PetNMA:Mqtt:Broker=mqtts://127.0.0.1:{plant.Broker.Port}", $"--PetNMA:Mqtt:CertificateFile={own.Certificate}", $"--PetNMA:Mqtt:KeyFile={own.Key}"];
        await ServeAsync(stranger);
        await plant.StartServerAsync(secure);
        await plant.UntilErrorAsync("certificate is not trusted");

        var authorities = plant.Broker.Write("both.pem", $"{await File.ReadAllTextAsync(stranger.Certificate)}\n{await File.ReadAllTextAsync(broker.Certificate)}");
        await plant.Host.RestartAsync(null, [.. secure, $"--PetNMA:Mqtt:CaFile={authorities}"]);
        await plant.UntilErrorAsync("not made out to the host");
        Assert.False(plant.Status.IsHealthy);

        plant.Broker.Kill();
        await ServeAsync(broker);
        await plant.UntilAsync(() => plant.Broker.Log.Any(line => line.Contains(plant.Topic("Saw"), StringComparison.Ordinal)));

        Task ServeAsync((string Certificate, string Key) files) =>
            plant.Broker.StartAsync($"certfile {files.Certificate}\nkeyfile {files.Key}\ncafile {own.Certificate}\nrequire_certificate true\nuse_identity_as_username true");
    }

    [Fact]
    public async Task The_waits_between_attempts_grow_to_five_seconds_and_stay_there_for_ever()
    {
        var (wall, attempts) = (new WaitRecorder(), 0);

        // Past 1,024 doublings a double overflows.
        await MqttDuty.Reconnection(wall).ExecuteAsync(_ => ++attempts <= 1100 ? throw new IOException() : ValueTask.CompletedTask);

        Assert.InRange(wall.Waits[0], 0, 0.5);
        Assert.All(wall.Waits, wait => Assert.InRange(wait, 0, 5));
        Assert.Equal(Enumerable.Repeat(5.0, 1000), wall.Waits.TakeLast(1000));
    }

    /// <summary>A certificate that is its own authority.</summary>
    private static (string Certificate, string Key) Certify(Plant plant, string name, IPAddress? host = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(host ?? IPAddress.IPv6Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return (plant.Broker.Write($"{name}.crt", certificate.ExportCertificatePem()), plant.Broker.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()));
    }

    /// <summary>Notes each wait in seconds, and cuts it short.</summary>
    private sealed class WaitRecorder : FakeTimeProvider
    {
        public List<double> Waits { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Waits.Add(dueTime.TotalSeconds);
            return System.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
