using System.Text.Json;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using PetNMA.Server.Access;
using PetNMA.Server.Http;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Sheets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Api;

/// <summary>Turns a file of any format into the JSON that a new run takes. Nothing is stored.</summary>
internal static class ShopRoutes
{
    private const string Column = "column";

    private static readonly string[] Parameters = ["name", "format", "instance", "start", "timeZone", "dateOrder", "timeUnit", Column];

    public static void MapShopRoutes(this IEndpointRouteBuilder routes)
    {
        var shops = routes.MapGroup($"{RunRoutes.Prefix}/shops").AddEndpointFilter(Problems.FromRefusalsAsync);
        shops.MapGet("template.csv", () => TypedResults.File(SheetWriter.Csv(RoutingSheetWriter.Template), SheetWriter.CsvType, "routings.csv"));
        shops.MapGet("template.xlsx", () => TypedResults.File(RoutingSheetWriter.Workbook(RoutingSheetWriter.Template), SheetWriter.XlsxType, "routings.xlsx"));
        shops.MapPost("", ReadAsync).RequireAuthorization(AccessSetup.Operator);
    }

    private static async Task<ShopFromFile> ReadAsync(HttpRequest request)
    {
        var options = Options(request.Query);
        var body = await HttpBodies.BodyAsync(request, ShopLimits.FileBytes, "the file");
        var source = request.GetMultipartBoundary() is { Length: > 0 } boundary ? await PartsAsync(boundary, body) : new ShopSource((string?)request.Query["name"] ?? "shop", body);
        try
        {
            var reading = UploadedShops.Read(source with { Options = options });
            return new ShopFromFile(reading.Document, reading.Format, [.. reading.Notes.Select(InQuery)], reading.Columns);
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException(refusal.Reason, InQuery(refusal.Message));
        }
    }

    // The readers name an option by its flag.
    private static string InQuery(string message) => Parameters.Aggregate(message, (text, name) =>
        text.Replace($"--{JsonNamingPolicy.KebabCaseLower.ConvertName(name)}", $"?{name}", StringComparison.Ordinal));

    private static ReadOptions Options(IQueryCollection query)
    {
        var errors = new InputErrors();
        foreach (var (name, values) in query)
        {
            if (!Parameters.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                errors.Add("query", UserText.Unknown("parameter", name, Parameters));
            }
            else if (values.Count > 1 && !name.Equals(Column, StringComparison.OrdinalIgnoreCase))
            {
                errors.Add(name, "is given more than once");
            }
        }

        var columns = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var pair in query[Column].OfType<string>())
        {
            if (pair.LastIndexOf('=') is var sign && (sign < 1 || !columns.TryAdd(pair[..sign], pair[(sign + 1)..])))
            {
                errors.Add(Column, $"{UserText.Quote(pair)} {(sign < 1 ? "is not HEADING=FIELD" : "maps a heading for the second time")}");
            }
        }

        errors.ThrowIfAny();
        return new ReadOptions
        {
            Format = query["format"],
            Instance = query["instance"],
            Start = query["start"],
            TimeZone = query["timeZone"],
            DateOrder = query["dateOrder"],
            TimeUnit = query["timeUnit"],
            Columns = columns.Count > 0 ? columns : null,
        };
    }

    private static async Task<ShopSource> PartsAsync(string boundary, byte[] body)
    {
        var files = new List<ShopSource>();
        try
        {
            var parts = new MultipartReader(boundary, new MemoryStream(body), Math.Max(4096, 4 * boundary.Length));
            while (files.Count <= 2 && await parts.ReadNextSectionAsync() is { } part)
            {
                using var content = new MemoryStream();
                await part.Body.CopyToAsync(content);
                files.Add(part.GetContentDispositionHeader() is { } disposition && disposition.IsFileDisposition()
                    ? new ShopSource(part.AsFileSection()!.FileName, content.ToArray())
                    : throw InputErrors.Only("body", "a part is not a file; options go in the query"));
            }
        }
        catch (Exception damage) when (damage is IOException or InvalidDataException)
        {
            throw InputErrors.Only("body", "is not well-formed multipart data");
        }

        return files.Count is 1 or 2
            ? files[0] with { Companion = files.ElementAtOrDefault(1) }
            : throw InputErrors.Only("body", "send one file, or the .job and .mch files of a LEKIN shop");
    }

    private sealed record ShopFromFile(ShopDocument Shop, string Format, IReadOnlyList<string> Notes, IReadOnlyList<ColumnUse> Columns);
}
