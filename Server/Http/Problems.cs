using PetNMA.Shared;

namespace PetNMA.Server.Http;

/// <summary>Turns refusals into RFC 9457 problems.</summary>
internal static class Problems
{
    public static async ValueTask<object?> FromRefusalsAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (RefusalException refusal)
        {
            return Of(refusal);
        }
    }

    public static IResult Of(RefusalException refusal) => TypedResults.Problem(
        refusal.Message,
        statusCode: refusal.Reason switch
        {
            Refusal.NotFound => StatusCodes.Status404NotFound,
            Refusal.NotSignedIn => StatusCodes.Status401Unauthorized,
            Refusal.Conflict => StatusCodes.Status409Conflict,
            Refusal.TooLarge => StatusCodes.Status413PayloadTooLarge,
            Refusal.Busy => StatusCodes.Status429TooManyRequests,
            Refusal.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status400BadRequest,
        });
}
