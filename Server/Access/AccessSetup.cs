using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.SignalR;
using PetNMA.Server.Storage;

namespace PetNMA.Server.Access;

/// <summary>
/// A route that says nothing is closed: reading needs the viewer's right, and any other method the operator's. One that differs
/// says <c>RequireAuthorization(AccessSetup.Operator)</c>, <c>Viewer</c> or <c>AllowAnonymous()</c>. Circuits ask <see cref="CircuitAccess"/>.
/// </summary>
internal static class AccessSetup
{
    public const string Viewer = "viewer";
    public const string Operator = "operator";

    public static void AddAccess(this IServiceCollection services, KeyRing keys, DataFolder data)
    {
        services.AddSingleton(keys).AddHostedService<KeyReloader>().AddSingleton<AccessLog>().AddSingleton<KeyCheck>().AddScoped<CircuitAccess>();
        services.AddSingleton<CommandRate>().AddSingleton<ConnectionLimit>().AddSingleton<HubGuard>();
        services.AddSignalR(hubs => hubs.AddFilter<ConnectionLimit>());

        // Kestrel quotes the line of a request that it cannot parse, and a key may stand in it.
        services.AddSingleton<IHttpContextFactory, QueryKeys>().AddLogging(log => log.AddFilter("Microsoft.AspNetCore.Server.Kestrel.BadRequests", LogLevel.None));

        // The content security policy says who may frame a page.
        services.AddAntiforgery(options => options.SuppressXFrameOptionsHeader = true);
        services.AddDataProtection().SetApplicationName("petnma").PersistKeysToFileSystem(data.CookieKeys);
        services.AddAuthentication(KeyHandler.SchemeName).AddScheme<AuthenticationSchemeOptions, KeyHandler>(KeyHandler.SchemeName, null).AddCookie(SignIn.ConfigureCookie);
        services.AddCascadingAuthenticationState().AddAuthorizationBuilder()
            .AddPolicy(Viewer, policy => policy.RequireAssertion(asked => keys.MayView(asked.User)))
            .AddPolicy(Operator, policy => policy.RequireAssertion(asked => keys.MayOperate(asked.User)))
            .AddFallbackPolicy("by method", policy => policy.RequireAssertion(asked => IsChange(asked) ? keys.MayOperate(asked.User) : keys.MayView(asked.User)));
    }

    /// <summary>Comes after routing.</summary>
    public static IApplicationBuilder UseAccess(this IApplicationBuilder app) => app
        .UseAuthentication()
        .UseMiddleware<CrossSiteGuard>()
        .Use(SignIn.FromLinkAsync)
        .UseAuthorization()
        .UseMiddleware<RequestLimits>()
        .UseAntiforgery();

    /// <summary>For the journal, in a route or a hub method that only operators reach.</summary>
    public static string OperatorName(this ClaimsPrincipal user) => user.Identity!.Name!;

    // What matches no route changes nothing, and gets its 404 or 405.
    private static bool IsChange(AuthorizationHandlerContext asked) =>
        asked.Resource is not HttpContext context || (!context.OnlyReads() && context.GetEndpoint() is RouteEndpoint);
}
