using Microsoft.AspNetCore.Http.Features;
using PetNMA.Server.Http;
using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Access;

/// <summary>Refuses what is past a limit before any route works on it.</summary>
internal sealed class RequestLimits(RequestDelegate next, KeyRing keys, CommandRate rate, ConnectionLimit connections)
{
    public const int LargestViewerBodyBytes = 1024 * 1024;

    public Task InvokeAsync(HttpContext context)
    {
        try
        {
            Check(context);
        }
        catch (RefusalException refusal)
        {
            return Problems.Of(refusal).ExecuteAsync(context);
        }

        return next(context);
    }

    private static void LimitBody(HttpContext context)
    {
        if (context.Request.ContentLength > LargestViewerBodyBytes)
        {
            throw InputErrors.TooMany("body", "bytes", LargestViewerBodyBytes);
        }

        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } body)
        {
            body.MaxRequestBodySize = LargestViewerBodyBytes;
        }
    }

    private void Check(HttpContext context)
    {
        if (context.Hub() is { } hub)
        {
            // A request with an id belongs to a connection that was let in.
            if (!context.Request.Query.ContainsKey("id") && connections.Objection(hub, context.User) is { } objection)
            {
                throw new RefusalException(Refusal.Busy, objection);
            }
        }
        else if (!context.OnlyReads())
        {
            if (context.ShowedKey() && keys.HolderOf(context.User) is { IsOperator: true } holder)
            {
                rate.Count(holder.Name);
            }
            else
            {
                LimitBody(context);
            }
        }
    }
}
