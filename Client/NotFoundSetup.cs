using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace PetNMA.Client;

internal static class NotFoundSetup
{
    /// <summary>Gives a browser a page with its 404. Programs, and answers that have a body already, are left alone.</summary>
    public static IApplicationBuilder UseNotFoundPage(this IApplicationBuilder app) => app.UseStatusCodePages(status =>
        status.HttpContext is { Response.StatusCode: StatusCodes.Status404NotFound } context
        && context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase)
            ? new RazorComponentResult<Shell.NotFoundDocument> { StatusCode = StatusCodes.Status404NotFound }.ExecuteAsync(context)
            : Task.CompletedTask);
}
