using PetNMA.Client.Display;

namespace PetNMA.Server.Access;

/// <summary>Tells browsers to run only this server's own scripts. An answer that sets one of these headers itself keeps its own.</summary>
internal static class SecurityHeaders
{
    // Style attributes place bars and tiles, ours and Radzen's, and an exported chart has its own style sheet.
    private const string Policy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; object-src 'none'; base-uri 'self'; form-action 'self'";

    private const string UnframedPolicy = $"{Policy}; frame-ancestors 'self'";

    public static Task AddAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.OnStarting(() =>
        {
            var headers = context.Response.Headers;

            // A wall display has nothing to click, so any kiosk page may frame it.
            headers.TryAdd("Content-Security-Policy", context.Page() == typeof(DisplayPage) ? Policy : UnframedPolicy);
            headers.TryAdd("X-Content-Type-Options", "nosniff");
            headers.TryAdd("Referrer-Policy", "same-origin");
            headers.TryAdd("Cache-Control", "no-store");
            return Task.CompletedTask;
        });
        return next(context);
    }
}
