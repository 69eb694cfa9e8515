using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using PetNMA.Server.Tests.Access;

namespace PetNMA.Server.Tests.Api.OpenApi;

public sealed partial class DocumentTests(ServedDocument document) : IClassFixture<ServedDocument>
{
    private const string Renew = "PETNMA_RENEW";

    [Fact]
    public void It_is_valid_OpenAPI_and_every_reference_leads_somewhere()
    {
        var read = OpenApiDocument.Parse(document.Text, "json");

        Assert.Equal(OpenApiSpecVersion.OpenApi3_1, read.Diagnostic!.SpecificationVersion);
        Assert.Empty(read.Diagnostic.Errors);
        Assert.All(Reference().Matches(document.Text), match => Assert.NotNull(document.Resolved(JsonNode.Parse($"{{{match.Value}}}")!)));
        Assert.Distinct(document.Operations.Values.Select(operation => (string?)operation["operationId"]));
    }

    [Fact]
    public async Task The_copy_in_the_docs_is_what_the_server_gives()
    {
        var copy = Path.Combine(ServedDocument.Docs, "openapi.json");
        if (Environment.GetEnvironmentVariable(Renew) == "1")
        {
            await File.WriteAllTextAsync(copy, document.Text);
        }

        Assert.True(
            (await File.ReadAllTextAsync(copy)).ReplaceLineEndings("\n") == document.Text,
            $"docs/openapi.json is out of date. Renew it, and read the difference: dotnet test tests/Server -c Release --filter DocumentTests -e {Renew}=1");
    }

    [Fact]
    public void Every_route_of_the_API_has_a_summary_its_parameters_its_answer_and_its_problems()
    {
        var routes =
            from endpoint in document.Host.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            let path = "/" + endpoint.RoutePattern.RawText!.Trim('/')
            where path.StartsWith("/api/", StringComparison.Ordinal)
            from method in endpoint.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods
            select (Name: $"{method} {path}", endpoint.RoutePattern.Parameters);

        Assert.Equal(Server.Api.OpenApi.Operations.Topics.Sum(topic => topic.Operations.Length), document.Operations.Count);
        Assert.All(routes, route =>
        {
            Assert.True(document.Operations.TryGetValue(route.Name, out var operation), $"Describe {route.Name} in Server/Api/OpenApi/Operations.cs");
            var inPath = operation["parameters"]?.AsArray().Where(parameter => (string?)parameter!["in"] == "path").Select(parameter => (string?)parameter!["name"]);
            var (status, answer) = Assert.Single(operation["responses"]!.AsObject(), response => response.Key.StartsWith('2'));
            Assert.NotEmpty((string)operation["summary"]!);
            Assert.Equal(route.Parameters.Select(parameter => parameter.Name), inPath ?? []);
            Assert.Equal(status != "204", answer!["content"] is not null);
            Assert.NotNull(document.Resolved(operation["responses"]!["401"]!)["content"]!["application/problem+json"]);
        });
    }

    [Fact]
    public async Task Each_route_needs_a_key_and_a_body_just_when_the_document_says_so()
    {
        var id = await document.Host.CreateAsync();
        foreach (var (name, operation) in document.Operations.OrderBy(operation => operation.Key.StartsWith("DELETE", StringComparison.Ordinal)))
        {
            var (method, path) = Address(name, id);
            using var stranger = await document.Host.SendAsync(method, path, key: null);
            using var empty = await document.Host.SendAsync(method, path);
            var wantsBody = empty.StatusCode == HttpStatusCode.BadRequest && MissingBody().IsMatch(await empty.Content.ReadAsStringAsync());

            Assert.Equal(
                (name, operation["security"]!.AsArray().All(choice => choice!["key"] is not null), operation["requestBody"] is not null),
                (name, stranger.StatusCode == HttpStatusCode.Unauthorized, wantsBody));
        }
    }

    // A reader lists the fields that it knows when it meets another.
    [Fact]
    public async Task The_schemas_of_bodies_have_the_fields_that_the_readers_know()
    {
        var id = await document.Host.CreateAsync();
        foreach (var (name, operation) in document.Operations)
        {
            if (ServedDocument.BodyOf(operation) is { } body)
            {
                await CompareAsync(name, document.Resolved(body), inner => inner);
            }
        }

        async Task CompareAsync(string name, JsonNode schema, Func<string, string> wrap)
        {
            if (schema["properties"]?.AsObject() is not { } fields)
            {
                return;
            }

            var (method, path) = Address(name, id);
            using var refusal = await document.Host.SendAsync(method, path, wrap("""{"zzzzzzzzzzzz": 1}"""));
            var known = Choices().Match((string)JsonNode.Parse(await refusal.Content.ReadAsStringAsync())!["detail"]!).Groups[1].Value.Split(", ").ToHashSet();
            var isCut = known.Remove("...");
            var listed = fields.Select(field => field.Key).Where(field => !isCut || known.Contains(field));
            Assert.Equal((name, string.Join(' ', known.Order())), (name, string.Join(' ', listed.Order())));
            foreach (var (field, part) in fields)
            {
                await CompareAsync(name, document.Resolved(part!), inner => wrap($$"""{"{{field}}": {{inner}}}"""));
            }
        }
    }

    [Fact]
    public void The_bodies_in_the_docs_fit_their_schemas()
    {
        var calls = Directory.GetFiles(ServedDocument.Docs, "*.md").SelectMany(page => Curl().Matches(File.ReadAllText(page))).ToList();

        Assert.NotEmpty(calls);
        Assert.All(calls, call =>
        {
            var asked = $"{(call.Groups["method"].Success ? call.Groups["method"].Value : "POST")} {call.Groups["path"].Value}";
            var operation = document.Operations.Single(known => Regex.IsMatch(asked, $"^{PathParameter().Replace(known.Key, "[^/]+")}$")).Value;
            document.AssertFits(ServedDocument.BodyOf(operation)!, JsonNode.Parse(call.Groups["body"].Value)!);
        });
    }

    [Theory]
    [InlineData("api.md", "\"lap\"", "RunTimeline")]
    [InlineData("hub.md", "\"marking\"", "Frame")]
    [InlineData("studies.md", "\"sweep\"", "NewStudy")]
    [InlineData("shops.md", "petnma-shop/1", "Shop")]
    public void The_examples_in_the_docs_fit_their_schemas(string page, string mark, string schema) => document.AssertFits(
        schema,
        JsonBlock().Matches(File.ReadAllText(Path.Combine(ServedDocument.Docs, page))).Select(block => block.Groups[1].Value).First(block => block.Contains(mark, StringComparison.Ordinal)));

    [Theory]
    [InlineData("NewRun", "runs", """{"shop": "nowhere"}""")]
    [InlineData("NewRun", "runs", """{"shop": "example", "algorithm": "guess"}""")]
    [InlineData("NewRun", "runs", """{"shop": "example", "clock": {"speed": 0}}""")]
    [InlineData("NewRun", "runs", """{"shop": "example", "race": ["spt"]}""")]
    [InlineData("NewRun", "runs", """{"shop": {"machines": [], "jobs": []}}""")]
    [InlineData("FaultRequest", "runs/{id}/faults", """{"repair": 5}""")]
    [InlineData("FaultRequest", "runs/{id}/faults", """{"machine": "Mill", "repair": -1}""")]
    [InlineData("NewOrder", "runs/{id}/orders", """{"id": "C"}""")]
    [InlineData("NewPin", "runs/{id}/pins", """{"next": 5, "job": "A", "index": 0}""")]
    public async Task What_the_server_refuses_the_schema_refuses(string schema, string path, string body)
    {
        using var answer = await document.Host.SendAsync("POST", Address($"POST /api/v1/{path}", await document.Host.CreateAsync()).Path, body);

        Assert.Equal((HttpStatusCode.BadRequest, false), (answer.StatusCode, document.Fits(schema, body)));
    }

    [Fact]
    public async Task Behind_a_prefix_the_document_and_the_page_name_it_and_a_viewer_key_opens_both()
    {
        await using var host = await TestHost.StartAsync("--PetNMA:Proxy:PathBase=/plant", Visitor.Closed);
        host.Http.DefaultRequestHeaders.Authorization = new("Bearer", Visitor.ViewerKey);

        Assert.Equal("/plant", (string?)JsonNode.Parse(await host.Http.GetStringAsync("/plant/openapi/v1.json"))!["servers"]![0]!["url"]);
        Assert.Contains("src=\"/plant/js/reference/page.js\"", await host.Http.GetStringAsync("/plant/openapi"), StringComparison.Ordinal);
        Assert.Contains("createApiReference", await host.Http.GetStringAsync("/plant/openapi/scalar.js"), StringComparison.Ordinal);
    }

    private static (string Method, string Path) Address(string operation, string id) =>
        (operation.Split(' ')[0], PathParameter().Replace(operation.Split(" /api/v1/")[1], id));

    [GeneratedRegex("\"\\$ref\": \"[^\"]+\"")]
    private static partial Regex Reference();

    [GeneratedRegex("{[^}]+}")]
    private static partial Regex PathParameter();

    [GeneratedRegex("\"detail\":\"(body|file)")]
    private static partial Regex MissingBody();

    [GeneratedRegex("\"zzzzzzzzzzzz\"; choose from (.+)")]
    private static partial Regex Choices();

    [GeneratedRegex(@"curl (.*-X (?<method>[A-Z]+))?.*-d '(?<body>[^']+)'[\s\\]+\S*?(?<path>/api/v1/[^\s""?]+)")]
    private static partial Regex Curl();

    [GeneratedRegex("```json(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlock();
}
