using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using PetNMA.Server.Api;
using PetNMA.Server.Feed;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>Takes the operator key from <c>Authorization: Bearer</c>.</summary>
internal sealed class BearerKeyHandler(OperatorKey key, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "Bearer";

    // A browser cannot set a header on a WebSocket, so SignalR's client sends the key in the query.
    private string? Offered => Request.Headers.Authorization.ToString() is var header && header.StartsWith($"{SchemeName} ", StringComparison.OrdinalIgnoreCase)
        ? header[SchemeName.Length..]
        : Request.Path.StartsWithSegments(LiveHub.Path) ? Request.Query["access_token"].FirstOrDefault() : null;

    protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(key.Admit(Offered, SchemeName) is { } user
        ? AuthenticateResult.Success(new AuthenticationTicket(user, SchemeName))
        : AuthenticateResult.NoResult());

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = SchemeName;
        var message = Offered is null ? "Changes need the operator key, in the header \"Authorization: Bearer KEY\"." : "This is not the operator key.";
        return Problems.Of(new RefusalException(Refusal.NotSignedIn, message)).ExecuteAsync(Context);
    }
}
