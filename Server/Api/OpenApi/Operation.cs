namespace PetNMA.Server.Api.OpenApi;

/// <summary>What the document says of a route, beyond what its endpoint tells: its path, its right, and the type that it answers with.</summary>
/// <param name="Route">The method, and the path under the prefix.</param>
/// <param name="Id">The name that generated clients give it.</param>
internal sealed record Operation(string Route, string Id, string Summary)
{
    public string? Description { get; init; }

    /// <summary>The name of a schema in <c>requests.json</c>.</summary>
    public string? Body { get; init; }

    /// <summary>The media types of a body that is a file.</summary>
    public string[] Uploads { get; init; } = [];

    /// <summary>The media types of an answer that is a file.</summary>
    public string[] Downloads { get; init; } = [];

    /// <summary>All but the <c>id</c> in the path.</summary>
    public Parameter[] Parameters { get; init; } = [];
}

/// <param name="In"><c>path</c>, <c>query</c> or <c>header</c>.</param>
/// <param name="Schema">As JSON.</param>
internal sealed record Parameter(string Name, string Description, string Schema = """{"type": "string"}""", string In = "query", bool IsRequired = false)
{
    public static Parameter Choice(string name, string description, IEnumerable<string> values, string place = "query") =>
        new(name, description, $$"""{"type": "string", "enum": ["{{string.Join("\", \"", values)}}"]}""", place, IsRequired: place == "path");

    public static Parameter Whole(string name, string description, int least) => new(name, description, $$"""{"type": "integer", "minimum": {{least}}}""");
}
