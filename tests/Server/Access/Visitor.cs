using System.Net;
using System.Security.Claims;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Access;

namespace PetNMA.Server.Tests.Access;

/// <summary>Ways to come to a test host. Cookies are passed by hand: by the fake clock's dates a cookie jar would drop them.</summary>
internal static class Visitor
{
    public const string ViewerKey = "the-viewers-key-0123";
    public const string AdasKey = "the-key-of-ada-01234";
    public const string Closed = $"--PetNMA:Access:ViewerKey={ViewerKey}";
    public const string WithAda = $"--PetNMA:Access:Operators:Ada={AdasKey}";

    private static readonly HttpClient Http = new(new HttpClientHandler { AllowAutoRedirect = false, UseProxy = false, UseCookies = false });

    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public static Task<HttpResponseMessage> AskAsync(this TestHost host, string method, string path, params string?[] headers) => host.AskAsync(method, path, null, headers);

    public static async Task<HttpResponseMessage> AskAsync(this TestHost host, string method, string path, HttpContent? body, string?[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(host.Address, path)) { Content = body };
        foreach (var header in headers.OfType<string>().Select(line => line.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        return await Http.SendAsync(request);
    }

    public static async Task<HttpStatusCode> StatusAsync(this TestHost host, string method, string path, params string?[] headers)
    {
        using var response = await host.AskAsync(method, path, headers);
        return response.StatusCode;
    }

    public static string Bearer(string key) => $"Authorization: Bearer {key}";

    /// <summary>The header with which a browser would send back this answer's cookie.</summary>
    public static string? Cookie(this HttpResponseMessage response) =>
        response.Headers.TryGetValues("Set-Cookie", out var cookies) && cookies.FirstOrDefault(cookie => cookie.StartsWith("petnma", StringComparison.Ordinal)) is { } ours
            ? $"Cookie: {ours.Split(';')[0]}"
            : null;

    public static async Task<string> SignInAsync(this TestHost host, string key) => (await host.AskAsync("GET", $"/signin?key={key}")).Cookie()!;

    public static IServiceScope Circuit(this TestHost host, string? key)
    {
        var circuit = host.Services.CreateScope();
        var user = key is null ? new ClaimsPrincipal() : host.Services.GetRequiredService<KeyRing>().Admit(key, SignIn.Cookie)!;
        ((ServerAuthenticationStateProvider)circuit.ServiceProvider.GetRequiredService<AuthenticationStateProvider>())
            .SetAuthenticationState(Task.FromResult(new AuthenticationState(user)));
        return circuit;
    }

    /// <summary>Writes the key file, and does not wait for the server to notice.</summary>
    public static void SetKeys(this TestHost host, string json)
    {
        File.WriteAllText(Path.Combine(host.Folder.Path, "keys.json"), json);
        host.Services.GetRequiredService<KeyRing>().Reload();
    }
}
