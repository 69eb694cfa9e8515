using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PetNMA.Server.Tests.Feed;
using static PetNMA.Server.Tests.Access.Visitor;

namespace PetNMA.Server.Tests.Access;

public sealed class RequestLogTests
{
    [Fact]
    public async Task The_most_verbose_log_holds_no_key_and_says_who_deleted_a_run()
    {
        await using var host = await TestHost.StartAsync(
            Closed, WithAda, "--Logging:LogLevel:Default=Trace", "--Logging:LogLevel:Microsoft.AspNetCore.Hosting.Diagnostics=Trace", "--Logging:Console:LogLevel:Default=None");
        using var log = new Transcript();
        host.Services.GetRequiredService<ILoggerFactory>().AddProvider(log);
        var id = await host.CreateAsync();

        await host.SignInAsync(AdasKey);
        await host.AskAsync("GET", $"/display?theme=dark&Key={ViewerKey}&key={ViewerKey}");
        await host.AskAsync("GET", $"/nowhere?key={ViewerKey}");
        await host.AskAsync("POST", "/signin", new FormUrlEncodedContent([new("key", AdasKey)]), []);
        await host.AskAsync("POST", $"/hubs/live/negotiate?access_token={AdasKey}");
        await (await HubWatcher.ConnectAsync(host, key: AdasKey)).DisposeAsync();
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, host.Address.Port);
        await socket.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"GET /a%00?key={ViewerKey} HTTP/1.1\r\nHost: localhost\r\n\r\n"));
        Assert.StartsWith("HTTP/1.1 400", await new StreamReader(socket.GetStream()).ReadToEndAsync(), StringComparison.Ordinal);
        await host.SendAsync("DELETE", $"runs/{id}", key: AdasKey);

        Assert.Contains(log.Lines, line => line.StartsWith("Request starting", StringComparison.Ordinal) && line.Contains("/display?theme=dark ", StringComparison.Ordinal));
        Assert.Contains($"Run {id} was deleted by Ada.", log.Lines);
        Assert.DoesNotContain(log.Lines, line => new[] { AdasKey, ViewerKey, TestHost.Key }.Any(line.Contains));
    }

    private sealed class Transcript : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull
        {
            Lines.Enqueue($"{state}");
            return null;
        }

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue($"{formatter(state, exception)}{exception}");

        public void Dispose() => Lines.Clear();
    }
}
