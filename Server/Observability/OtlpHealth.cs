using System.Globalization;
using System.Net.Http.Headers;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Observability;

/// <summary>The exporter tells nobody why it fails, so this watches its requests.</summary>
internal sealed class OtlpHealth(OtlpSettings settings, TimeProvider wall) : IConnectionHealth
{
    private const int ErrorsKept = 5;

    private readonly Lock gate = new();
    private readonly HashSet<string> failing = [];
    private readonly RecentErrors errors = new(ErrorsKept, wall);
    private long sent;
    private long failed;

    public HttpMessageHandler Watch(string signal, HttpMessageHandler inner) => new Watcher(problem => Note(signal, problem), inner);

    public IEnumerable<ConnectionStatus> Report()
    {
        lock (gate)
        {
            return
            [
                new ConnectionStatus("OTLP", settings.Endpoint.AbsoluteUri, failing.Count == 0)
                {
                    Facts =
                    [
                        new("Protocol", settings.IsGrpc ? "grpc" : "http/protobuf"),
                        StatusFact.Count("Batches sent", sent),
                        StatusFact.Count("Batches failed", failed),
                    ],
                    Errors = errors.List,
                },
            ];
        }
    }

    private void Note(string signal, string? problem)
    {
        lock (gate)
        {
            if (problem is null)
            {
                sent++;

                // Metrics go at every interval and logs only when there are some, so an old failure of theirs must not stay.
                failing.RemoveWhere(other => other == signal || other == "logs");
                return;
            }

            failed++;
            failing.Add(signal);
            errors.Add($"The {signal} were not sent: {problem}");
        }
    }

    private sealed class Watcher(Action<string?> note, HttpMessageHandler inner) : DelegatingHandler(inner)
    {
        // The exporter calls from its own thread, and waits there in any case.
        protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) => SendAsync(request, cancellationToken).GetAwaiter().GetResult();

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            try
            {
                var answer = await base.SendAsync(request, cancellationToken);

                // gRPC gives its verdict after the body.
                await answer.Content.LoadIntoBufferAsync(64 * 1024, cancellationToken);
                note(!answer.IsSuccessStatusCode ? $"the collector answered {(int)answer.StatusCode}."
                    : (GrpcStatus(answer.Headers) ?? GrpcStatus(answer.TrailingHeaders)) is > 0 and var status ? $"the collector answered with gRPC status {status}."
                    : null);
                return answer;
            }
            catch (Exception failure)
            {
                note(failure is OperationCanceledException ? "the collector did not answer in time." : failure.GetBaseException().Message);
                throw;
            }
        }

        private static int? GrpcStatus(HttpHeaders headers) =>
            headers.TryGetValues("grpc-status", out var values) && int.TryParse(values.First(), CultureInfo.InvariantCulture, out var status) ? status : null;
    }
}
