using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Server.Hosting;
using PetNMA.Server.Storage;
using PetNMA.Server.Tests.Storage;
using PetNMA.Server.Tests.Storage.Postgres;

namespace PetNMA.Server.Tests;

/// <summary>The real server on a free loopback port, with a fake wall clock and a scratch data folder.</summary>
internal sealed class TestHost : IAsyncDisposable
{
    public const string Key = "test-key";

    /// <summary>Its one best plan runs A on Saw 0-10 and Mill 10-30, and B on Saw 10-15.</summary>
    public const string SmallShop = """
        { "machines": [{"id": "Saw"}, {"id": "Mill"}, {"id": "Spare"}],
          "jobs": [{"id": "A", "operations": [{"machines": {"Saw": 10}}, {"machines": {"Mill": 20, "Spare": 25}}]},
                   {"id": "B", "operations": [{"machines": {"Saw": 5}}]}] }
        """;

    private WebApplication app;

    private TestHost(string[] settings, string? postgres)
    {
        Postgres = postgres;
        app = Build(settings);
    }

    /// <summary>The connection string of its store, from the next start on. Null for SQLite.</summary>
    public string? Postgres { get; set; }

    public FakeTimeProvider Wall { get; } = new();

    public ScratchFolder Folder { get; } = new();

    public IServiceProvider Services => app.Services;

    public Uri Address => new(app.Urls.First());

    /// <summary>Keeps cookies, and follows no redirect.</summary>
    public HttpClient Http { get; private set; } = NewClient();

    public static Task<TestHost> StartAsync(params string[] settings) => StartOnAsync(postgres: null, settings);

    public static Task<TestHost> StartAsync(Engine engine, params string[] settings) => StartOnAsync(engine == Engine.Postgres ? PostgresServer.Shared.NewDatabase() : null, settings);

    public static async Task<TestHost> StartOnAsync(string? postgres, params string[] settings)
    {
        var host = new TestHost(settings, postgres);
        await host.app.StartAsync();
        host.Http.BaseAddress = host.Address;
        return host;
    }

    /// <summary>Stops the server, and starts another on the same data folder and on another port.</summary>
    public async Task RestartAsync(Action? whileDown = null, params string[] settings)
    {
        await StopAsync();
        whileDown?.Invoke();
        (app, Http) = (Build(settings), NewClient());
        await app.StartAsync();
        Http.BaseAddress = Address;
    }

    public async Task<HttpResponseMessage> SendAsync(string method, string path, string? body = null, string? key = Key, string? idempotencyKey = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), $"/api/v1/{path}");
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        if (idempotencyKey is not null)
        {
            request.Headers.Add("Idempotency-Key", idempotencyKey);
        }

        return await Http.SendAsync(request);
    }

    /// <summary>Requires success, and gives the answer.</summary>
    public async Task<JsonNode> CallAsync(string method, string path, string? body = null, string? idempotencyKey = null)
    {
        using var response = await SendAsync(method, path, body, idempotencyKey: idempotencyKey);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{method} {path}: {response.StatusCode} {text}");
        return text.Length == 0 ? new JsonObject() : JsonNode.Parse(text)!;
    }

    /// <summary>A paused run in virtual time, where searches are counted and so need no wall clock.</summary>
    public async Task<string> CreateAsync(string shop = SmallShop, string more = "") =>
        (string)(await CallAsync("POST", "runs", $$"""{"shop": {{shop}}, "clock": {"mode": "virtual", "paused": true}{{more}}}"""))["id"]!;

    public Task<JsonNode> ReadAsync(string id) => CallAsync("GET", $"runs/{id}");

    /// <summary>The snapshot, once no search is under way.</summary>
    public Task<JsonNode> SettledAsync(string id) =>
        Eventually.Async(() => ReadAsync(id), run => run["reschedules"]!.AsArray().All(story => (string?)story!["outcome"] != "searching"));

    public Task<JsonNode> FinishAsync(string id) => Eventually.Async(
        async () =>
        {
            await CallAsync("PUT", $"runs/{id}/clock", """{"mode": "virtual", "paused": false}""");
            return await ReadAsync(id);
        },
        run => (string?)run["state"] == "finished");

    /// <summary>Lets the wall clock go on in small steps while it waits.</summary>
    public Task<T> PassTimeUntilAsync<T>(Func<Task<T>> read, Func<T, bool> holds, double step = 0.05) => Eventually.Async(
        () =>
        {
            Wall.Advance(TimeSpan.FromSeconds(step));
            return read();
        },
        holds);

    public Task PassTimeUntilAsync(Func<bool> holds, double step = 0.05) => PassTimeUntilAsync(() => Task.FromResult(holds()), held => held, step);

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Folder.Dispose();
    }

    private static HttpClient NewClient() => new(new HttpClientHandler { AllowAutoRedirect = false, UseProxy = false });

    private WebApplication Build(string[] settings)
    {
        string[] arguments = ["--urls=http://127.0.0.1:0", $"--PetNMA:Access:OperatorKey={Key}", "--PetNMA:Demo:Enabled=false", "--PetNMA:Search:Budget=0.002", .. settings];
        return WebServer.Build([$"--PetNMA:Storage:Postgres={Postgres}", .. arguments], DataFolder.Open(Folder.Path), adjust: builder => builder.Services.AddSingleton<TimeProvider>(Wall));
    }

    private async Task StopAsync()
    {
        Http.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
