using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PetNMA.Server.Cli;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Cli;

public sealed class ServeCommandTests
{
    [Theory]
    [InlineData("nowhere")]
    [InlineData("ftp://127.0.0.1:0")]
    [InlineData("http://127.0.0.1:99999")]
    [InlineData("http://127.0.0.1:0/path")]
    public async Task An_address_that_cannot_be_used_is_blamed_on_urls(string url)
    {
        await using var app = Host(url, _ => { });

        Assert.StartsWith("--urls: cannot listen there: ", (await Assert.ThrowsAsync<RefusalException>(() => ServeCommand.StartAsync(app, default))).Message);
    }

    [Fact]
    public async Task Another_failure_at_the_start_is_not()
    {
        await using var broken = Host("http://127.0.0.1:0", _ => throw new InvalidOperationException());
        await using var full = Host("http://127.0.0.1:0", _ => throw new IOException("The disk is full."));

        await Assert.ThrowsAsync<InvalidOperationException>(() => ServeCommand.StartAsync(broken, default));
        Assert.Equal("serve: cannot start: The disk is full.", (await Assert.ThrowsAsync<RefusalException>(() => ServeCommand.StartAsync(full, default))).Message);
    }

    [Fact]
    public async Task A_stop_during_the_start_is_no_failure()
    {
        await using var app = Host("http://127.0.0.1:0", lifetime => lifetime.StopApplication());

        Assert.False(await ServeCommand.StartAsync(app, default));
    }

    private static WebApplication Host(string url, Action<IHostApplicationLifetime> atStart)
    {
        var builder = WebApplication.CreateBuilder([$"--urls={url}", "--Logging:LogLevel:Default=None"]);
        builder.Services.AddHostedService(services => new Starter(() => atStart(services.GetRequiredService<IHostApplicationLifetime>())));
        return builder.Build();
    }

    private sealed class Starter(Action start) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken)
        {
            start();
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
