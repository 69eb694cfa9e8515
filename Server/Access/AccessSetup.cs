using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http.HttpResults;
using PetNMA.Server.Api;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;

namespace PetNMA.Server.Access;

/// <summary>
/// Anyone may watch, and the operator key allows changes. Pages know an operator by a cookie. The API and the hub take
/// only the key itself, so another site cannot act there through a signed-in browser.
/// </summary>
internal static class AccessSetup
{
    public const string Operator = "operator";
    public const string SignInPath = "/signin";

    private const string Cookie = CookieAuthenticationDefaults.AuthenticationScheme;
    private const string ByPath = "ByPath";

    public static void AddAccess(this IServiceCollection services, OperatorKey key, DataFolder data)
    {
        services.AddSingleton(key);
        services.AddDataProtection().SetApplicationName("petnma").PersistKeysToFileSystem(data.CookieKeys);
        services.AddAuthentication(ByPath)
            .AddPolicyScheme(ByPath, null, options => options.ForwardDefaultSelector = context =>
                context.Request.Path.StartsWithSegments(RunRoutes.Prefix) || context.Request.Path.StartsWithSegments(LiveHub.Path)
                    ? BearerKeyHandler.SchemeName
                    : Cookie)
            .AddScheme<AuthenticationSchemeOptions, BearerKeyHandler>(BearerKeyHandler.SchemeName, null)
            .AddCookie(options =>
            {
                options.Cookie.Name = "petnma-operator";
                options.ExpireTimeSpan = TimeSpan.FromDays(30);
            });
        services.AddAuthorizationBuilder().AddPolicy(Operator, policy => policy.RequireAssertion(context => key.IsHeldBy(context.User)));
    }

    /// <summary>Answers with a redirect either way, so that the key leaves the address bar.</summary>
    public static void MapSignIn(this IEndpointRouteBuilder routes) =>
        routes.MapGet(SignInPath, async (string? key, string? returnUrl, HttpContext context, OperatorKey operatorKey) =>
        {
            var target = RedirectHttpResult.IsLocalUrl(returnUrl) && returnUrl.All(letter => letter is > ' ' and <= '~') ? returnUrl : "~/";
            if (operatorKey.Admit(key, Cookie) is not { } user)
            {
                return TypedResults.LocalRedirect("~/sign-in?refused=true" + (target == returnUrl ? $"&returnUrl={Uri.EscapeDataString(target)}" : ""));
            }

            await context.SignInAsync(Cookie, user, new AuthenticationProperties { IsPersistent = true });
            return TypedResults.LocalRedirect(target);
        });
}
