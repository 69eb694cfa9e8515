using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace PetNMA.Server.Tests.Storage;

/// <summary>Exports and imports through the API, and takes the file apart.</summary>
internal static class RunFiles
{
    public static Task<byte[]> ExportAsync(this TestHost host, string id) => host.Http.GetByteArrayAsync($"/api/v1/runs/{id}/export");

    public static async Task<(HttpStatusCode Status, JsonNode Answer)> ImportAsync(this TestHost host, byte[] file)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/v1/runs/import") { Content = new ByteArrayContent(file), Headers = { Authorization = new("Bearer", TestHost.Key) } };
        using var response = await host.Http.SendAsync(request);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
    }

    public static async Task<string> ImportedAsync(this TestHost host, byte[] file)
    {
        var (status, answer) = await host.ImportAsync(file);
        Assert.True(status == HttpStatusCode.Created, answer.ToJsonString());
        return (string)answer["id"]!;
    }

    public static List<string> Lines(byte[] file)
    {
        using var text = new StreamReader(new GZipStream(new MemoryStream(file), CompressionMode.Decompress));
        return [.. text.ReadToEnd().TrimEnd().Split('\n')];
    }

    public static byte[] Pack(IEnumerable<string> lines)
    {
        using var file = new MemoryStream();
        using (var gzip = new GZipStream(file, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => $"{line}\n"))));
        }

        return file.ToArray();
    }

    /// <summary>An endless run with failures that has raced past this many events, and is paused.</summary>
    public static async Task<string> LongRunAsync(this TestHost host, int events)
    {
        var id = await host.CreateAsync(more: """, "algorithm": "spt", "arrivals": {"every": 30, "backlog": 5}, "failures": {"mtbf": 200}""");
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"paused": false}""");
        await Eventually.Async(() => host.ReadAsync(id), run => (long)run["sequence"]! > events);
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"paused": true}""");
        await host.SettledAsync(id);
        return id;
    }

    public static async Task<string> StateAsync(this TestHost host, string id)
    {
        var run = await host.SettledAsync(id);
        run["id"] = null;
        return run.ToJsonString();
    }
}
