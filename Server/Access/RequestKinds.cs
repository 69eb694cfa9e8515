using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.SignalR;

namespace PetNMA.Server.Access;

/// <summary>What a routed request is for.</summary>
internal static class RequestKinds
{
    public static bool OnlyReads(this HttpContext context) => HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method);

    /// <summary>The page's component, if it is for a page.</summary>
    public static Type? Page(this HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<ComponentTypeMetadata>()?.Type;

    /// <summary>The hub's type, if it is for a hub. Circuits have one too.</summary>
    public static Type? Hub(this HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<HubMetadata>()?.HubType;

    public static bool IsForDashboard(this HttpContext context) => context.Page() is not null || context.Request.Path.StartsWithSegments("/_blazor");

    /// <summary>Whether it carried a right key itself, which no browser adds unasked as it does a cookie.</summary>
    public static bool ShowedKey(this HttpContext context) => context.User.Identity?.AuthenticationType == KeyHandler.SchemeName;
}
