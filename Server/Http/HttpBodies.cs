using System.Buffers;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Http;

/// <summary>Reads a request's body, within a limit.</summary>
internal static class HttpBodies
{
    public const int LargestCommandBytes = 16 * 1024;

    public static async Task<byte[]> BodyAsync(HttpRequest request, int limit = LargestCommandBytes, string expected = "a JSON object")
    {
        if (!(request.ContentLength > limit))
        {
            var read = await request.BodyReader.ReadAtLeastAsync(limit + 1, request.HttpContext.RequestAborted);
            var body = read.Buffer.Length <= limit ? read.Buffer.ToArray() : null;
            request.BodyReader.AdvanceTo(read.Buffer.End);
            if (body is not null)
            {
                return body.Length > 0 ? body : throw InputErrors.Only("body", $"is empty; send {expected}");
            }
        }

        throw InputErrors.TooMany("body", "bytes", limit);
    }
}
