using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace PetNMA.Server.Tests.Integrations.Webhooks;

/// <summary>A webhook's other end, on a free loopback port. It answers as its script says, and then as <see cref="Otherwise"/> does.</summary>
internal sealed class Receiver : IAsyncDisposable
{
    public const string SecretPath = "/hook/secret-path?token=secret-token";

    private readonly byte[] key = RandomNumberGenerator.GetBytes(32);
    private readonly ConcurrentQueue<Request> requests = [];
    private readonly WebApplication app;

    private Receiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(AnswerAsync);
    }

    public ConcurrentQueue<RequestDelegate> Script { get; } = [];

    public int Otherwise { get; set; } = 204;

    public List<Request> Requests => [.. requests];

    /// <summary>The requests that it answered with 204.</summary>
    public List<Request> Taken => [.. requests.Where(request => request.IsTaken)];

    public static async Task<Receiver> StartAsync()
    {
        var receiver = new Receiver();
        await receiver.app.StartAsync();
        return receiver;
    }

    public static RequestDelegate Answer(int status, string? header = null, string? value = null) => context =>
    {
        context.Response.StatusCode = status;
        context.Response.Headers[header ?? "Server"] = value;
        return Task.CompletedTask;
    };

    public static Task Hang(HttpContext context) => Task.Delay(Timeout.Infinite, context.RequestAborted);

    public string[] Settings(string name = "erp", params string[] more) =>
    [
        .. more.Append($"Url={app.Urls.First()}{SecretPath}").Append($"Secret=whsec_{Convert.ToBase64String(key)}").Select(setting => $"--PetNMA:Webhooks:{name}:{setting}"),
    ];

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task AnswerAsync(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        var (body, headers) = (await reader.ReadToEndAsync(), context.Request.Headers);
        var signature = HMACSHA256.HashData(key, Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}"));
        var (isScripted, status) = (Script.TryDequeue(out var scripted), Otherwise);
        requests.Enqueue(new Request(
            headers["webhook-id"]!,
            long.Parse(headers["webhook-timestamp"]!, CultureInfo.InvariantCulture),
            body,
            IsSound: headers["webhook-signature"] == $"v1,{Convert.ToBase64String(signature)}" && context.Request.Path + context.Request.QueryString == SecretPath,
            IsTaken: !isScripted && status == 204));
        await (scripted ?? Answer(status))(context);
    }

    /// <param name="IsSound">It is signed, and came to the right address.</param>
    internal sealed record Request(string Id, long SentAt, string Body, bool IsSound, bool IsTaken)
    {
        public string Type => (string)JsonNode.Parse(Body)!["type"]!;

        public JsonNode Data => JsonNode.Parse(Body)!["data"]!;

        public string Run => (string)Data["run"]!;

        public long Sequence => (long)Data["sequence"]!;
    }
}
