using System.Globalization;
using System.Net;
using PetNMA.Simulation.Shops;
using Polly;
using Polly.CircuitBreaker;
using Polly.Retry;
using Polly.Timeout;

namespace PetNMA.Server.Integrations.Webhooks;

/// <summary>Brings one message at a time to one endpoint, and tries until it is taken.</summary>
internal sealed class WebhookClient : IDisposable
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(24);

    private readonly Webhook webhook;
    private readonly TimeProvider wall;
    private readonly HttpClient http;
    private readonly ResiliencePipeline<Answer?> pipeline;

    public WebhookClient(Webhook webhook, WebhookHealth health, TimeProvider wall)
    {
        (this.webhook, this.wall) = (webhook, wall);

        // Without a propagator there are no traces either, which would carry the whole URL.
        http = new HttpClient(new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !webhook.Url.IsLoopback,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            ActivityHeadersPropagator = null,
        })
        { Timeout = Timeout.InfiniteTimeSpan, DefaultRequestHeaders = { { "User-Agent", "PetNMA-Live" } } };
        pipeline = new ResiliencePipelineBuilder<Answer?> { TimeProvider = wall }
            .AddRetry(new RetryStrategyOptions<Answer?>
            {
                ShouldHandle = attempt => ValueTask.FromResult(HasFailed(attempt.Outcome, attempt.Context)),
                MaxRetryAttempts = int.MaxValue,
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                Delay = FirstWait,
                MaxDelay = LongestWait,

                // Null leaves the wait to the backoff. Polly does not cap any other.
                DelayGenerator = attempt => ValueTask.FromResult(
                    (attempt.Outcome.Result?.RetryAfter ?? (attempt.Outcome.Exception as BrokenCircuitException)?.RetryAfter) is { } asked
                        ? TimeSpan.FromTicks(Math.Clamp(asked.Ticks, FirstWait.Ticks, LongestRetryAfter.Ticks))
                        : (TimeSpan?)null),
                OnRetry = retry =>
                {
                    health.Waits(retry.Outcome.Exception is BrokenCircuitException ? null : Cause(retry.Outcome), retry.RetryDelay);
                    return default;
                },
            })
            .AddCircuitBreaker(new CircuitBreakerStrategyOptions<Answer?>
            {
                ShouldHandle = attempt => ValueTask.FromResult(HasFailed(attempt.Outcome, attempt.Context)),
                FailureRatio = 0.5,
                MinimumThroughput = 5,
                SamplingDuration = TimeSpan.FromMinutes(2),
                BreakDuration = TimeSpan.FromSeconds(30),
            })
            .AddTimeout(webhook.Timeout)
            .Build();
    }

    public enum Result
    {
        Delivered,
        Withdrawn,

        /// <summary>The endpoint wants no more messages.</summary>
        Gone,
    }

    /// <param name="isWanted">Asked before each further attempt.</param>
    public async Task<Result> DeliverAsync(WebhookMessage message, Func<bool> isWanted, CancellationToken stopping)
    {
        var attempts = 0;
        var answer = await pipeline.ExecuteAsync(async cancellation => attempts++ == 0 || isWanted() ? await PostAsync(message, cancellation) : null, stopping);

        // When it is cancelled, Polly may hand back the last failure as it stands.
        if (answer is { IsFinal: false })
        {
            throw new OperationCanceledException(stopping);
        }

        return answer is null ? Result.Withdrawn : answer.Status == HttpStatusCode.Gone ? Result.Gone : Result.Delivered;
    }

    public void Dispose() => http.Dispose();

    private static bool HasFailed(Outcome<Answer?> outcome, ResilienceContext context) =>
        !context.CancellationToken.IsCancellationRequested && (outcome.Exception is not null || outcome.Result is { IsFinal: false });

    // In our own words, since an exception's or a receiver's may quote the URL.
    private string Cause(Outcome<Answer?> outcome) => outcome switch
    {
        { Result.Status: >= HttpStatusCode.MultipleChoices and < HttpStatusCode.BadRequest } => $"It answered {(int)outcome.Result.Status}. Redirects are not followed: set the new Url.",
        { Result: { IsRefusal: true, Message: var message } answer } =>
            $"It answered {(int)answer.Status} to {message.Type}, event {message.Sequence} of run {UserText.Quote(message.Run)}. That is tried again, and later messages wait. "
            + "To get past it, have the receiver answer 2xx, delete the run, or restart with Events or Runs that leave it out.",
        { Result: { } answer } => $"It answered {(int)answer.Status}.",
        { Exception: TimeoutRejectedException } => FormattableString.Invariant($"It gave no answer within {webhook.Timeout.TotalSeconds} s."),
        { Exception: HttpRequestException { HttpRequestError: HttpRequestError.NameResolutionError } } => "Its host name is not known.",
        { Exception: HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError } } => "It takes no connection.",
        { Exception: HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } } => "No TLS connection could be made. Is its certificate trusted here?",
        _ => "The connection broke, or the answer was not HTTP.",
    };

    private async Task<Answer> PostAsync(WebhookMessage message, CancellationToken cancellation)
    {
        var timestamp = wall.GetUtcNow().ToUnixTimeSeconds();
        using var request = new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Content = new ByteArrayContent(message.Body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "webhook-id", message.Id },
                { "webhook-timestamp", timestamp.ToString(CultureInfo.InvariantCulture) },
                { "webhook-signature", webhook.Signer.Sign(message.Id, timestamp, message.Body) },
            },
        };

        // The body of the answer is never read, so it cannot be too long or too slow.
        using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        return new Answer(message, response.StatusCode, response.Headers.RetryAfter?.Delta ?? (response.Headers.RetryAfter?.Date - wall.GetUtcNow()));
    }

    private sealed record Answer(WebhookMessage Message, HttpStatusCode Status, TimeSpan? RetryAfter)
    {
        public bool IsFinal => Status is (>= HttpStatusCode.OK and < HttpStatusCode.MultipleChoices) or HttpStatusCode.Gone;

        /// <summary>Waiting will hardly mend it.</summary>
        public bool IsRefusal => Status is >= HttpStatusCode.BadRequest and < HttpStatusCode.InternalServerError and not (HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests);
    }
}
