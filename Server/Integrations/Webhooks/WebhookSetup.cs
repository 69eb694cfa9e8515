using PetNMA.Server.Duties;
using PetNMA.Server.Observability;

namespace PetNMA.Server.Integrations.Webhooks;

internal static class WebhookSetup
{
    /// <summary>Each webhook has a sender of its own, so a dead one holds up no other.</summary>
    public static void AddWebhooks(this IServiceCollection services, IReadOnlyList<Webhook> webhooks)
    {
        if (webhooks.Count > 0)
        {
            services.AddSingleton<WebhookCursors>().AddHostedService(provider => new Enrolment(webhooks, provider.GetRequiredService<WebhookCursors>()));
        }

        foreach (var webhook in webhooks)
        {
            services.AddKeyedSingleton(webhook.Name, (provider, _) => ActivatorUtilities.CreateInstance<WebhookHealth>(provider, webhook));
            services.AddSingleton<IConnectionHealth>(HealthOf);
            services.AddSingleton<IDuty>(provider => ActivatorUtilities.CreateInstance<WebhookSender>(provider, webhook, HealthOf(provider)));

            WebhookHealth HealthOf(IServiceProvider provider) => provider.GetRequiredKeyedService<WebhookHealth>(webhook.Name);
        }
    }

    /// <summary>Done before the server listens, so that a new webhook misses nothing that happens from then on.</summary>
    private sealed class Enrolment(IReadOnlyList<Webhook> webhooks, WebhookCursors cursors) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => Task.WhenAll(webhooks.Select(webhook => cursors.EnrolAsync(webhook.Name)));

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
