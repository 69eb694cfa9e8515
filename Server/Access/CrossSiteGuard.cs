using System.Net;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Access;

/// <summary>
/// Keeps another site's page from using its visitor's browser, with its cookie and its place in the network, against this
/// server. A request that shows a key needs neither, and is let through.
/// </summary>
internal sealed class CrossSiteGuard(RequestDelegate next, AccessSettings settings)
{
    private const string Remedy = "If that is your own, add it to the setting PetNMA:Access:Origins.";

    // Names that nobody can register in the public DNS.
    private static readonly string[] PrivateEndings = [".localhost", ".local", ".localdomain", ".internal", ".home.arpa"];

    public Task InvokeAsync(HttpContext context) => !context.ShowedKey() && Objection(context) is { } objection
        ? TypedResults.Problem(objection, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context)
        : next(context);

    private static bool Names(Uri origin, string? host) =>
        Uri.TryCreate($"{origin.Scheme}://{host}", UriKind.Absolute, out var own) && own.IdnHost == origin.IdnHost && own.Port == origin.Port;

    // Only links and the sign-in form are meant to carry a key. Hidden requests could spend the visitor's allowance of wrong ones.
    private static bool SmugglesKey(HttpContext context) =>
        QueryKeys.LinkKey(context) is not null
        && context.Request.Headers["Sec-Fetch-Site"] == "cross-site"
        && context.Request.Headers["Sec-Fetch-Mode"] != "navigate";

    private string? Objection(HttpContext context) =>
        IsRebound(context) ? $"This server listens on loopback, and was asked for as {UserText.Quote(context.Request.Host.Value ?? "")}. {Remedy}"
        : SmugglesKey(context) ? "Another site may send a key only as a link."
        : (!context.OnlyReads() || context.Hub() is not null) && IsForeign(context.Request)
            ? $"The request comes from a page of {UserText.Quote(context.Request.Headers.Origin.ToString())}. {Remedy}"
        : null;

    /// <summary>Browsers name the page's origin on every change and WebSocket. Other programs name none, or the server's own.</summary>
    private bool IsForeign(HttpRequest request)
    {
        if (request.Headers.Origin.Count == 0 || request.Headers["Sec-Fetch-Site"] == "same-origin")
        {
            return false;
        }

        // No page can add X-Forwarded-Host to a request to another site, so here it counts from any proxy.
        return !Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out var origin)
            || !(Names(origin, request.Host.Value) || Names(origin, request.Headers["X-Forwarded-Host"]) || settings.Origins.Contains(origin));
    }

    /// <summary>
    /// DNS rebinding: a site points its own name at 127.0.0.1, and its page then counts as this server's. That works only over
    /// plain HTTP, where browsers send no Sec-Fetch-Site.
    /// </summary>
    private bool IsRebound(HttpContext context)
    {
        var (headers, name) = (context.Request.Headers, context.Request.Host.Host);
        return context.Connection.LocalIpAddress is { } local && IPAddress.IsLoopback(local)
            && name.Contains('.', StringComparison.Ordinal) && !IPAddress.TryParse(name, out _)
            && !PrivateEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            && (headers.Origin.Count > 0 || headers.UserAgent.ToString().StartsWith("Mozilla/", StringComparison.Ordinal))
            && !headers.ContainsKey("Sec-Fetch-Site") && !IsSecure(context.Request)
            && !settings.Origins.Any(origin => origin.Host.Equals(name, StringComparison.OrdinalIgnoreCase));

        static bool IsSecure(HttpRequest request) => request.IsHttps || request.Headers.Origin.ToString().StartsWith("https://", StringComparison.Ordinal);
    }
}
