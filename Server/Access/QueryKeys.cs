using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace PetNMA.Server.Access;

/// <summary>
/// Takes <c>key</c> and <c>access_token</c> out of every query. This is the one place that comes before the framework's
/// request log; middleware would be too late.
/// </summary>
internal sealed class QueryKeys(IServiceProvider services) : IHttpContextFactory
{
    private readonly DefaultHttpContextFactory contexts = new(services);

    public static string? LinkKey(HttpContext context) => context.Features.Get<Taken>()?.LinkKey;

    public static string? AccessToken(HttpContext context) => context.Features.Get<Taken>()?.AccessToken;

    public HttpContext Create(IFeatureCollection featureCollection)
    {
        var request = featureCollection.GetRequiredFeature<IHttpRequestFeature>();
        if (request.QueryString.Length > 1)
        {
            var (taken, kept) = (Taken.Nothing, new List<string>());
            foreach (var pair in new QueryStringEnumerable(request.QueryString))
            {
                switch (pair.DecodeName().ToString().ToLowerInvariant())
                {
                    case "key":
                        taken = taken with { LinkKey = taken.LinkKey ?? pair.DecodeValue().ToString() };
                        break;
                    case "access_token":
                        taken = taken with { AccessToken = taken.AccessToken ?? pair.DecodeValue().ToString() };
                        break;
                    default:
                        kept.Add($"{pair.EncodedName}={pair.EncodedValue}");
                        break;
                }
            }

            if (taken != Taken.Nothing)
            {
                request.QueryString = kept.Count > 0 ? $"?{string.Join('&', kept)}" : "";
                request.RawTarget = request.RawTarget.Split('?')[0] + request.QueryString;
                featureCollection.Set(taken);
            }
        }

        return contexts.Create(featureCollection);
    }

    public void Dispose(HttpContext httpContext) => contexts.Dispose(httpContext);

    private sealed record Taken(string? LinkKey, string? AccessToken)
    {
        public static readonly Taken Nothing = new(null, null);
    }
}
