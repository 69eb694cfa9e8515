using System.Diagnostics.Metrics;
using System.Globalization;
using PetNMA.Server.Observability;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Integrations.Webhooks;

/// <summary>How one webhook is doing, for the status page, the metrics and the log.</summary>
internal sealed partial class WebhookHealth(Webhook webhook, TimeProvider wall, IMeterFactory meters, ILogger<WebhookHealth> logger) : IConnectionHealth
{
    private const int ErrorsKept = 10;
    private const string Elsewhere = "Not sent from this server";

    private readonly Counter<long> attempts = meters.Create(Telemetry.MeterName).CreateCounter<long>("petnma.webhook.attempts", description: "Requests to webhooks, by their outcome.");

    private readonly RecentErrors errors = new(ErrorsKept, wall);

    // Only the webhook's sender writes it.
    private volatile Record record = new(Elsewhere, IsHealthy: true);

    public IEnumerable<ConnectionStatus> Report()
    {
        var now = record;
        yield return new ConnectionStatus("Webhook", webhook.Target, now.IsHealthy)
        {
            Facts = [new("State", now.State), StatusFact.Count("Delivered", now.Delivered), StatusFact.Count("Failed attempts", now.Failed)],
            Errors = errors.List,
        };
    }

    public void Ready() => record = record with { State = "Ready", IsHealthy = true };

    public void Stopped() => record = record with { State = Elsewhere, IsHealthy = true };

    public void Delivered()
    {
        Count("delivered");
        record = record with { Delivered = record.Delivered + 1 };
        Ready();
    }

    /// <param name="cause">Null if the circuit breaker let no request out.</param>
    public void Waits(string? cause, TimeSpan wait)
    {
        var until = string.Create(CultureInfo.InvariantCulture, $"{wall.GetUtcNow() + wait:HH:mm:ss} UTC");
        if (cause is not null)
        {
            Failed(cause);
        }

        record = record with { State = cause is null ? $"Circuit open until {until}" : $"Tries again at {until}", IsHealthy = false };
    }

    public void Gone()
    {
        Failed("It answered 410 Gone, so nothing more is sent until the server starts again.");
        record = record with { State = "Switched off by the receiver", IsHealthy = false };
    }

    public void Note(string problem, Exception? cause = null)
    {
        LogProblem(logger, webhook.Target, problem, cause);
        errors.Add(problem);
    }

    [LoggerMessage(LogLevel.Warning, "Webhook {Webhook}: {Problem}")]
    private static partial void LogProblem(ILogger logger, string webhook, string problem, Exception? cause);

    private void Failed(string cause)
    {
        Count("failed");
        record = record with { Failed = record.Failed + 1 };
        Note(cause);
    }

    private void Count(string outcome) => attempts.Add(1, new("webhook", webhook.Name), new("outcome", outcome));

    private sealed record Record(string State, bool IsHealthy, long Delivered = 0, long Failed = 0);
}
