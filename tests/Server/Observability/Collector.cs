using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Logging;

namespace PetNMA.Server.Tests.Observability;

/// <summary>An OTLP receiver on loopback. Protobuf keeps its strings as they are, so a test can look for them in a body.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly WebApplication app;

    private Collector(bool isGrpc)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen => listen.Protocols = isGrpc ? HttpProtocols.Http2 : HttpProtocols.Http1));
        app = builder.Build();
        app.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body, Encoding.Latin1);
            Received.Enqueue((context.Request.Path, context.Request.Headers["x-token"].ToString(), await body.ReadToEndAsync()));
            if (isGrpc)
            {
                context.Response.ContentType = "application/grpc";
                await context.Response.Body.WriteAsync(new byte[5]);
                context.Response.AppendTrailer("grpc-status", Refuses ? "16" : "0");
            }
            else
            {
                context.Response.StatusCode = Refuses ? 401 : 200;
            }
        });
    }

    public ConcurrentQueue<(string Path, string Token, string Body)> Received { get; } = [];

    public bool Refuses { get; set; }

    public string Address => app.Urls.First();

    public static async Task<Collector> StartAsync(bool isGrpc)
    {
        var collector = new Collector(isGrpc);
        await collector.app.StartAsync();
        return collector;
    }

    public Task GetsAsync(string path, params string[] words) =>
        Eventually.Async(() => Received.Any(batch => batch.Path == path && words.All(word => batch.Body.Contains(word, StringComparison.Ordinal))));

    public Task StopAsync() => app.StopAsync();

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
