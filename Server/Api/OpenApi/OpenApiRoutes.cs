using System.IO.Compression;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Net.Http.Headers;

namespace PetNMA.Server.Api.OpenApi;

/// <summary>The document and its reference page. Neither is made before it is asked for.</summary>
internal static class OpenApiRoutes
{
    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void MapOpenApi(this IEndpointRouteBuilder routes)
    {
        var document = new Lazy<Task<string>>(() => ApiDocument.WriteAsync(routes.ServiceProvider));
        routes.MapGet("/openapi/v1.json", async context => await Document(await document.Value, context.Request.PathBase).ExecuteAsync(context));
        routes.MapGet("/openapi", context => Page(context.Request.PathBase).ExecuteAsync(context));
        routes.MapGet("/openapi/scalar.js", context => Scalar(context).ExecuteAsync(context));
    }

    private static IResult Document(string json, PathString prefix)
    {
        var document = JsonNode.Parse(json)!;
        document["servers"]![0]!["url"] = prefix.HasValue ? prefix.ToUriComponent() : "/";
        return Results.Text($"{document.ToJsonString(Readable)}\n", "application/json; charset=utf-8");
    }

    // Scalar's own page has an inline script, which the content security policy forbids.
    private static IResult Page(PathString prefix)
    {
        var site = HtmlEncoder.Default.Encode(prefix.ToUriComponent());
        return Results.Text(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
              <meta charset="utf-8">
              <meta name="viewport" content="width=device-width, initial-scale=1">
              <title>API reference · PetNMA Live</title>
              <link rel="icon" type="image/svg+xml" href="{site}/icon.svg">
              <script type="module" src="{site}/js/reference/page.js"></script>
            </head>
            <body><div id="reference"></div></body>
            </html>
            """,
            "text/html; charset=utf-8");
    }

    // The package holds the script compressed.
    private static IResult Scalar(HttpContext context)
    {
        var package = Assembly.Load("Scalar.AspNetCore");
        var packed = package.GetManifestResourceStream(package.GetManifestResourceNames().Single(name => name.StartsWith("ScalarStaticAssets.scalar.js", StringComparison.Ordinal)))!;
        var takesGzip = context.Request.GetTypedHeaders().AcceptEncoding.Any(encoding => encoding.Value == "gzip" && encoding.Quality != 0);
        var headers = context.Response.Headers;
        (headers.CacheControl, headers.Vary, headers.ContentEncoding) = ("private, no-cache", HeaderNames.AcceptEncoding, takesGzip ? "gzip" : null);
        return Results.Stream(
            takesGzip ? packed : new GZipStream(packed, CompressionMode.Decompress),
            "text/javascript; charset=utf-8",
            entityTag: new EntityTagHeaderValue($"\"{package.ManifestModule.ModuleVersionId}\"", isWeak: true));
    }
}
