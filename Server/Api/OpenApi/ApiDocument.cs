using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;
using PetNMA.Server.Access;

namespace PetNMA.Server.Api.OpenApi;

/// <summary>
/// The OpenAPI 3.1 document. The framework finds the routes and their answers. It cannot see bodies and queries, which the routes
/// read by hand, so those come from <see cref="Operations"/>.
/// </summary>
internal static class ApiDocument
{
    private const string Name = "v1";

    private const string About =
        "A flexible job shop that reschedules when a machine breaks.\n\n"
        + "Times are numbers in the shop's unit, exact to three decimals. In an answer, a field that is null is mostly left out, and later "
        + "versions may add fields, states and kinds of event. In a request, an unknown field is an error.\n\n"
        + "To follow a run live, invoke `Watch(runId)` on the SignalR hub at `/hubs/live`, and receive each `Frame`.";

    private static readonly (int Status, string Means)[] Refusals =
    [
        (400, "Bad input."),
        (401, "No key, or a wrong one."),
        (403, "The viewer key where an operator's is needed, or a request from another site."),
        (404, "There is no such thing, or it is no longer kept."),
        (409, "The run has finished or is damaged, or its state does not allow this."),
        (413, "Past a limit on size."),
        (429, "Past a limit on load. Send it again later."),
        (503, "Nothing can be stored for now. Send it again later."),
    ];

    public static IServiceCollection AddApiDocument(this IServiceCollection services) => services

        // Otherwise each number would be described as a number or a string.
        .ConfigureHttpJsonOptions(options => options.SerializerOptions.NumberHandling = JsonNumberHandling.Strict)
        .AddOpenApi(Name, options =>
        {
            options.ShouldInclude = route => Operations.Find(route) is not null;
            options.CreateSchemaReferenceId = AnswerSchemas.NameOf;
            options.AddSchemaTransformer(new AnswerSchemas()).AddOperationTransformer(DescribeAsync).AddDocumentTransformer(CompleteAsync);
        });

    public static async Task<string> WriteAsync(IServiceProvider services)
    {
        var model = await services.GetRequiredKeyedService<IOpenApiDocumentProvider>(Name).GetOpenApiDocumentAsync();
        var document = JsonNode.Parse(await model.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1))!;

        // These join as JSON, since the library's model has no room for a schema that narrows a reference.
        var answers = document["components"]!["schemas"]!.AsObject().Select(schema => KeyValuePair.Create(schema.Key, schema.Value?.DeepClone()));
        document["components"]!["schemas"] = new JsonObject(RequestSchemas.Read().Concat(answers).OrderBy(schema => schema.Key, StringComparer.Ordinal));
        return document.ToJsonString();
    }

    private static async Task CompleteAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        // The reference page lists the routes in the document's order.
        var order = Operations.Topics.SelectMany(topic => topic.Operations).Select(operation => operation.Id).ToList();
        var paths = document.Paths.OrderBy(path => path.Value.Operations!.Values.Min(operation => order.IndexOf(operation.OperationId!))).ToList();
        document.Paths = [];
        paths.ForEach(path => document.Paths.Add(path.Key, path.Value));

        document.Info = new() { Title = "PetNMA Live", Version = "1", Description = About };
        document.Servers = [new() { Url = "/" }];
        document.Tags = Operations.Topics.Select(topic => new OpenApiTag { Name = topic.Name, Description = topic.Description }).ToHashSet();
        document.AddComponent<IOpenApiSecurityScheme>("key", new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "Changes need an operator key. Once a viewer key is set, reading needs that or an operator's.",
        });
        AnswerSchemas.Register(await context.GetOrCreateSchemaAsync(typeof(Shared.Runs.Frame), null, cancellation), document);
        foreach (var (status, means) in Refusals)
        {
            var content = Content(["application/problem+json"], _ => new OpenApiSchemaReference("Problem", document));
            document.AddComponent<IOpenApiResponse>(NameOf(status), new OpenApiResponse { Description = means, Content = content });
        }
    }

    private static Task DescribeAsync(OpenApiOperation described, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var (route, document) = (context.Description, context.Document!);
        var (topic, operation) = Operations.Find(route)!.Value;
        var (isChange, hasId) = (!HttpMethods.IsGet(route.HttpMethod!), operation.Route.Contains("{id}", StringComparison.Ordinal));
        var needsOperator = isChange || route.ActionDescriptor.EndpointMetadata.OfType<IAuthorizeData>().Any(right => right.Policy == AccessSetup.Operator);
        var id = new Parameter("id", topic == "Studies" ? "The study's id." : "The run's id. The demo's is `demo`.", In: "path", IsRequired: true);
        Parameter[] parameters = hasId ? [id, .. operation.Parameters] : operation.Parameters;
        var body = operation.Body is { } schema
            ? Content(["application/json"], _ => new OpenApiSchemaReference(schema, document))
            : Content(operation.Uploads, type => Schema(FileSchema(type), document));
        var key = new OpenApiSecurityRequirement { [new("key", document)] = [] };

        (described.OperationId, described.Summary, described.Description) = (operation.Id, operation.Summary, operation.Description);
        described.Tags = new HashSet<OpenApiTagReference> { new(topic, document) };
        described.Security = needsOperator ? [key] : [[], key];
        described.RequestBody = body.Count == 0 ? null : new OpenApiRequestBody { Required = true, Content = body };
        described.Parameters =
        [
            .. parameters.Select(parameter => new OpenApiParameter
            {
                Name = parameter.Name,
                In = Enum.Parse<ParameterLocation>(parameter.In, ignoreCase: true),
                Required = parameter.IsRequired,
                Description = parameter.Description,
                Schema = Schema(parameter.Schema, document),
            }),
        ];
        if (operation.Downloads.Length > 0)
        {
            var files = Content(operation.Downloads, type => Schema(FileSchema(type), document));
            described.Responses = new() { ["200"] = new OpenApiResponse { Description = "The file.", Content = files } };
        }
        else if (described.Responses!.GetValueOrDefault("201") is OpenApiResponse created)
        {
            created.Headers = new Dictionary<string, IOpenApiHeader>
            {
                ["Location"] = new OpenApiHeader { Description = "Where to read it.", Schema = new OpenApiSchema { Type = JsonSchemaType.String } },
            };
        }

        foreach (var (status, _) in Refusals.Where(refusal => refusal.Status switch
        {
            400 => body.Count > 0 || operation.Parameters.Length > 0,
            404 or 409 => hasId,
            413 => isChange,
            503 => isChange || hasId,
            _ => true,
        }))
        {
            described.Responses![Code(status)] = new OpenApiResponseReference(NameOf(status), document);
        }

        return Task.CompletedTask;
    }

    private static OpenApiSchema Schema(string json, OpenApiDocument document) =>
        OpenApiModelFactory.Parse<OpenApiSchema>(json, OpenApiSpecVersion.OpenApi3_1, document, out _, "json")!;

    private static string FileSchema(string mediaType) => mediaType switch
    {
        "application/json" => """{"type": "object"}""",
        "multipart/form-data" =>
            """{"type": "object", "required": ["file"], "properties": {"file": {"type": "array", "maxItems": 2, "items": {"type": "string", "format": "binary"}}}}""",
        _ => """{"type": "string", "format": "binary"}""",
    };

    private static Dictionary<string, OpenApiMediaType> Content(IEnumerable<string> contentTypes, Func<string, IOpenApiSchema> schemaOf) =>
        contentTypes.Select(type => type.Split(';')[0]).ToDictionary(type => type, type => new OpenApiMediaType { Schema = schemaOf(type) });

    private static string Code(int status) => status.ToString(CultureInfo.InvariantCulture);

    private static string NameOf(int status) => ReasonPhrases.GetReasonPhrase(status).Replace(" ", "", StringComparison.Ordinal);
}
