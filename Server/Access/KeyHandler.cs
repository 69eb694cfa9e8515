using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using PetNMA.Server.Http;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>
/// Finds out who asks. Programs show a key. The cookie counts for the dashboard and for reading, as its downloads do, so
/// another site cannot change anything through a signed-in browser.
/// </summary>
internal sealed class KeyHandler(KeyCheck check, KeyRing keys, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "Bearer";

    private RefusalException? lockout;

    // A browser cannot set a header on a WebSocket, so SignalR's client sends the key in the query.
    private string? Offered =>
        Context.IsForDashboard() ? null
        : Request.Headers.Authorization.ToString() is var header && header.StartsWith($"{SchemeName} ", StringComparison.OrdinalIgnoreCase) ? header[SchemeName.Length..]
        : Context.Hub() is not null ? QueryKeys.AccessToken(Context)
        : null;

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        try
        {
            if (Offered is { } key && check.Admit(key, Context.Connection.RemoteIpAddress, SchemeName) is { } user)
            {
                return AuthenticateResult.Success(new AuthenticationTicket(user, SchemeName));
            }
        }
        catch (RefusalException refusal)
        {
            lockout = refusal;
        }

        return Context.IsForDashboard() || (Context.OnlyReads() && Context.Hub() is null)
            ? await Context.AuthenticateAsync(SignIn.Cookie)
            : AuthenticateResult.NoResult();
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (Context.Page() is not null)
        {
            return SignIn.Ask($"{Request.PathBase}{Request.Path}{Request.QueryString}").ExecuteAsync(Context);
        }

        Response.Headers.WWWAuthenticate = SchemeName;
        var message = Offered is not null ? "This is not a key of this server."
            : keys.IsViewingOpen ? "Changes need an operator key, in the header \"Authorization: Bearer KEY\"."
            : "This server needs a key, in the header \"Authorization: Bearer KEY\".";
        return Problems.Of(lockout ?? new RefusalException(Refusal.NotSignedIn, message)).ExecuteAsync(Context);
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) => Context.Page() is not null
        ? HandleChallengeAsync(properties)
        : TypedResults.Problem("The viewer key only allows watching; this needs an operator key.", statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(Context);
}
