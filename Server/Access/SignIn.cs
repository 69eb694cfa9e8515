using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.WebUtilities;
using PetNMA.Server.Http;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>Trades a key for a cookie. A right or wrong key is answered with a redirect, so that it leaves the address bar.</summary>
internal static class SignIn
{
    public const string Path = "/signin";
    public const string OutPath = "/signout";
    public const string Cookie = CookieAuthenticationDefaults.AuthenticationScheme;

    private static readonly TimeSpan OperatorStay = TimeSpan.FromDays(30);

    // The longest that browsers allow: a display may go for months without a request that could renew its cookie.
    private static readonly TimeSpan ViewerStay = TimeSpan.FromDays(400);

    public static void ConfigureCookie(CookieAuthenticationOptions options)
    {
        options.Cookie.Name = "petnma-operator";
        options.Events.OnCheckSlidingExpiration = cookie =>
        {
            cookie.ShouldRenew = cookie.ElapsedTime > TimeSpan.FromDays(1);
            return Task.CompletedTask;
        };
        options.Events.OnValidatePrincipal = cookie =>
        {
            if (cookie.HttpContext.RequestServices.GetRequiredService<KeyRing>().HolderOf(cookie.Principal) is null)
            {
                cookie.RejectPrincipal();
            }

            return Task.CompletedTask;
        };
    }

    public static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        var signIn = routes.MapGroup(Path).AllowAnonymous().AddEndpointFilter(Problems.FromRefusalsAsync);
        signIn.MapGet("", (string? returnUrl, HttpContext context) => TradeAsync(context, QueryKeys.LinkKey(context), returnUrl));
        signIn.MapPost("", async (HttpRequest request) =>
        {
            var form = QueryHelpers.ParseQuery(Encoding.UTF8.GetString(await HttpBodies.BodyAsync(request, expected: "a form with the key")));
            return await TradeAsync(request.HttpContext, form.GetValueOrDefault("key"), form.GetValueOrDefault("returnUrl"));
        });
        routes.MapPost(OutPath, async (HttpContext context, KeyRing keys) =>
        {
            keys.SignOut((await context.AuthenticateAsync(Cookie)).Principal);
            await context.SignOutAsync(Cookie);
            return TypedResults.LocalRedirect("~/");
        }).AllowAnonymous();
    }

    /// <summary>Lets the address of any page carry a key, as in <c>/display?key=KEY</c>.</summary>
    public static async Task FromLinkAsync(HttpContext context, RequestDelegate next)
    {
        if (QueryKeys.LinkKey(context) is { } key && context.Page() is not null && context.OnlyReads())
        {
            var request = context.Request;
            var answer = await TradeAsync(context, key, $"{request.PathBase}{request.Path}{request.QueryString}", isPage: true);
            await answer.ExecuteAsync(context);
        }
        else
        {
            await next(context);
        }
    }

    /// <summary>Leads to the sign-in page, and from there back.</summary>
    public static IResult Ask(string? returnUrl, bool refused = false)
    {
        var query = refused ? QueryString.Create("refused", "true") : QueryString.Empty;
        return TypedResults.LocalRedirect($"~/sign-in{(IsLocal(returnUrl) ? query.Add("returnUrl", returnUrl) : query)}");
    }

    private static async Task<IResult> TradeAsync(HttpContext context, string? key, string? returnUrl, bool isPage = false)
    {
        var (check, keys) = (context.RequestServices.GetRequiredService<KeyCheck>(), context.RequestServices.GetRequiredService<KeyRing>());
        var back = TypedResults.LocalRedirect(IsLocal(returnUrl) ? returnUrl : "~/");
        try
        {
            if (check.Admit(key ?? "", context.Connection.RemoteIpAddress, Cookie) is not { } user)
            {
                // A display whose link has an old key still shows what it may see without one.
                return isPage && keys.MayView(context.User) ? back : Ask(returnUrl, refused: true);
            }

            // An operator who tries a display's link stays an operator.
            if (keys.MayOperate(user) || !keys.MayOperate(context.User))
            {
                var expires = context.RequestServices.GetRequiredService<TimeProvider>().GetUtcNow() + (keys.MayOperate(user) ? OperatorStay : ViewerStay);
                await context.SignInAsync(Cookie, KeyRing.ForOneBrowser(user, context.User), new AuthenticationProperties { IsPersistent = true, ExpiresUtc = expires });
            }

            return back;
        }
        catch (RefusalException lockout)
        {
            // A display has nobody to try again for it.
            context.Response.Headers["Refresh"] = context.OnlyReads() ? "60" : null;
            return Problems.Of(lockout);
        }
    }

    private static bool IsLocal([NotNullWhen(true)] string? url) => RedirectHttpResult.IsLocalUrl(url) && url.All(letter => letter is > ' ' and <= '~');
}
