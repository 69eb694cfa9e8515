using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using MQTTnet;
using MQTTnet.Protocol;
using PetNMA.Server.Clock;
using PetNMA.Server.Integrations.Mqtt;

namespace PetNMA.Server.Tests.Integrations.Mqtt;

public sealed class InboxTests
{
    [Fact]
    public async Task A_message_that_the_broker_sends_again_is_taken_once_and_a_flood_loses_the_oldest()
    {
        await using var host = await TestHost.StartAsync();
        var run = await host.CreateAsync();
        var settings = new MqttSettings { Broker = new Uri("mqtt://127.0.0.1"), Topics = new Topics("petnma"), ClientId = "petnma" };
        var health = new MqttHealth(settings, host.Wall, host.Services.GetRequiredService<IMeterFactory>(), NullLogger<MqttHealth>.Instance);
        var inbox = new Inbox(settings, host.Services.GetRequiredService<RunHost>(), health, host.Wall);
        using (var stopping = new CancellationTokenSource())
        {
            var taking = inbox.RunAsync(stopping.Token);

            // The third would break the machine again. The fourth is marked as a repeat too, but its first copy never came.
            await Task.WhenAll(Post("Saw", Plant.Down, 1), Post("Saw", Plant.Up, 2), Post("Saw", Plant.Down, 1, isRepeat: true), Post("Mill", Plant.Down, 3, isRepeat: true));
            await stopping.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => taking);
        }

        Assert.Equal(["Saw", "Mill"], (await host.ReadAsync(run))["faults"]!.AsArray().Select(fault => (string?)fault!["machine"]));

        var flood = Enumerable.Range(1, 20_002).Select(packet => Post("Saw", Plant.Up, (ushort)packet)).ToList();

        await Task.WhenAll(flood[..2]);
        Assert.DoesNotContain(flood[2..], message => message.IsCompleted);
        Assert.Contains(new KeyValuePair<string, string>("Messages dropped", "2"), health.Report().Single().Facts);

        Task Post(string machine, string payload, ushort packet, bool isRepeat = false)
        {
            var message = new MqttApplicationMessageBuilder()
                .WithTopic($"petnma/{run}/machines/{machine}/report").WithPayload(payload).WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).Build();
            message.Dup = isRepeat;
            return inbox.Post(message, packet);
        }
    }
}
