using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.WebUtilities;
using PetNMA.Server.Access;

namespace PetNMA.Server.Api.OpenApi;

/// <summary>
/// Writes the OpenAPI 3.1 document. The routes read their bodies and queries by hand, so the framework's generator would see
/// none of them. Paths, rights and answers come from the endpoints, and the rest from <see cref="Operations"/>.
/// </summary>
internal static class ApiDocument
{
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

    public static JsonObject Of(IEnumerable<Endpoint> endpoints)
    {
        var (paths, answers) = (new JsonObject(), new AnswerSchemas());
        var described = Operations.Topics.SelectMany(topic => topic.Operations.Select(operation => (Topic: topic.Name, Operation: operation))).ToList();
        var routes =
            from endpoint in endpoints.OfType<RouteEndpoint>()
            let path = endpoint.RoutePattern.RawText?.TrimEnd('/') ?? ""
            where path.StartsWith(RunRoutes.Prefix, StringComparison.Ordinal)
            from method in endpoint.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods
            let place = described.FindIndex(entry => entry.Operation.Route == $"{method} {path[RunRoutes.Prefix.Length..]}")
            where place >= 0
            orderby place
            select (Path: path, Method: method, Endpoint: endpoint, Entry: described[place]);
        foreach (var (path, method, endpoint, (topic, operation)) in routes)
        {
            (paths[path] ??= new JsonObject())[method.ToLowerInvariant()] = Describe(operation, topic, endpoint, isChange: !HttpMethods.IsGet(method), answers);
        }

        answers.Of(typeof(Shared.Runs.Frame));
        return new JsonObject
        {
            ["openapi"] = "3.1.1",
            ["info"] = new JsonObject { ["title"] = "PetNMA Live", ["version"] = "1", ["description"] = About },
            ["servers"] = new JsonArray(new JsonObject { ["url"] = "/" }),
            ["tags"] = new JsonArray([.. Operations.Topics.Select(topic => new JsonObject { ["name"] = topic.Name, ["description"] = topic.Description })]),
            ["paths"] = paths,
            ["components"] = new JsonObject
            {
                ["securitySchemes"] = new JsonObject
                {
                    ["key"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer", ["description"] = "Changes need an operator key. Once a viewer key is set, reading needs that or an operator's." },
                },
                ["responses"] = new JsonObject(Refusals.Select(refusal => KeyValuePair.Create(NameOf(refusal.Status), (JsonNode?)new JsonObject
                {
                    ["description"] = refusal.Means,
                    ["content"] = Content(["application/problem+json"], _ => AnswerSchemas.Reference("Problem")),
                }))),
                ["schemas"] = new JsonObject(RequestSchemas.Read().Concat(answers.Named).OrderBy(schema => schema.Key, StringComparer.Ordinal)),
            },
        };
    }

    private static JsonObject Describe(Operation operation, string topic, RouteEndpoint endpoint, bool isChange, AnswerSchemas answers)
    {
        var needsOperator = isChange || endpoint.Metadata.GetOrderedMetadata<IAuthorizeData>().Any(right => right.Policy == AccessSetup.Operator);
        var hasId = endpoint.RoutePattern.GetParameter("id") is not null;
        var id = new Parameter("id", topic == "Studies" ? "The study's id." : "The run's id. The demo's is `demo`.", In: "path", IsRequired: true);
        Parameter[] parameters = hasId ? [id, .. operation.Parameters] : operation.Parameters;
        var body = operation.Body is { } name ? Content(["application/json"], _ => AnswerSchemas.Reference(name)) : Content(operation.Uploads, FileSchema);

        var responses = Success(operation, endpoint, answers);
        foreach (var (status, _) in Refusals.Where(refusal => refusal.Status switch
        {
            400 => body.Count > 0 || operation.Parameters.Length > 0,
            404 or 409 => hasId,
            413 => isChange,
            503 => isChange || hasId,
            _ => true,
        }))
        {
            responses[Code(status)] = new JsonObject { ["$ref"] = $"#/components/responses/{NameOf(status)}" };
        }

        var key = new JsonObject { ["key"] = new JsonArray() };
        var described = new JsonObject
        {
            ["tags"] = new JsonArray(topic),
            ["operationId"] = operation.Id,
            ["summary"] = operation.Summary,
            ["description"] = operation.Description,
            ["security"] = needsOperator ? new JsonArray(key) : new JsonArray(new JsonObject(), key),
            ["parameters"] = parameters.Length == 0 ? null : new JsonArray([.. parameters.Select(Describe)]),
            ["requestBody"] = body.Count == 0 ? null : new JsonObject { ["required"] = true, ["content"] = body },
            ["responses"] = responses,
        };
        described.Where(field => field.Value is null).ToList().ForEach(field => described.Remove(field.Key));
        return described;
    }

    private static JsonObject Describe(Parameter parameter) => new()
    {
        ["name"] = parameter.Name,
        ["in"] = parameter.In,
        ["required"] = parameter.IsRequired,
        ["description"] = parameter.Description,
        ["schema"] = JsonNode.Parse(parameter.Schema),
    };

    private static JsonObject Success(Operation operation, RouteEndpoint endpoint, AnswerSchemas answers)
    {
        if (operation.Downloads.Length > 0)
        {
            return new JsonObject { ["200"] = new JsonObject { ["description"] = "The file.", ["content"] = Content(operation.Downloads, FileSchema) } };
        }

        var responses = new JsonObject();
        foreach (var produced in endpoint.Metadata.GetOrderedMetadata<IProducesResponseTypeMetadata>())
        {
            var response = responses[Code(produced.StatusCode)] = new JsonObject { ["description"] = ReasonPhrases.GetReasonPhrase(produced.StatusCode) };
            if (produced.Type is { } type && type != typeof(void))
            {
                response["content"] = Content(["application/json"], _ => answers.Of(type));
            }

            if (produced.StatusCode == StatusCodes.Status201Created)
            {
                response["headers"] = JsonNode.Parse("""{"Location": {"description": "Where to read it.", "schema": {"type": "string"}}}""");
            }
        }

        return responses;
    }

    private static JsonNode FileSchema(string mediaType) => JsonNode.Parse(mediaType switch
    {
        "application/json" => """{"type": "object"}""",
        "multipart/form-data" => """{"type": "object", "required": ["file"], "properties": {"file": {"type": "array", "maxItems": 2, "items": {"type": "string", "format": "binary"}}}}""",
        _ => """{"type": "string", "format": "binary"}""",
    })!;

    private static JsonObject Content(IEnumerable<string> contentTypes, Func<string, JsonNode> schemaOf) =>
        new(contentTypes.Select(type => type.Split(';')[0]).Select(type => KeyValuePair.Create(type, (JsonNode?)new JsonObject { ["schema"] = schemaOf(type) })));

    private static string Code(int status) => status.ToString(CultureInfo.InvariantCulture);

    private static string NameOf(int status) => ReasonPhrases.GetReasonPhrase(status).Replace(" ", "", StringComparison.Ordinal);
}
