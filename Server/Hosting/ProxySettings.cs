using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.HttpOverrides;
using PetNMA.Server.Settings;
using IPNetwork = System.Net.IPNetwork;

namespace PetNMA.Server.Hosting;

/// <summary>The reverse proxies that are believed, and the path prefix of one that does not strip it.</summary>
internal sealed partial record ProxySettings(IReadOnlyList<IPNetwork> Addresses, string? PathBase)
{
    public static ProxySettings From(SettingsReader read)
    {
        var addresses = read.List("Proxy:Addresses", "an address or a network such as 10.0.0.0/24", text => Network(text) is null ? null : text);
        var pathBase = read.Text("Proxy:PathBase");
        read.Report("Proxy:PathBase", pathBase is null || Prefix().IsMatch(pathBase) ? null : "is not a path such as /petnma");
        return new ProxySettings([.. addresses.Select(text => Network(text)!.Value)], pathBase);
    }

    public void Apply(IApplicationBuilder app)
    {
        // The framework believes everybody when its lists are empty.
        if (Addresses.Count > 0)
        {
            var options = new ForwardedHeadersOptions { ForwardedHeaders = ForwardedHeaders.All };
            options.KnownProxies.Clear();
            options.KnownIPNetworks.Clear();
            Addresses.ToList().ForEach(options.KnownIPNetworks.Add);
            app.UseForwardedHeaders(options);
        }

        if (PathBase?.TrimEnd('/') is { Length: > 0 } prefix)
        {
            // Not UsePathBase, which would double a prefix that the proxy both keeps and names.
            app.Use((context, next) =>
            {
                if (context.Request.Path.StartsWithSegments(prefix, out var rest))
                {
                    (context.Request.PathBase, context.Request.Path) = (prefix, rest);
                }

                return next(context);
            });
        }
    }

    private static IPNetwork? Network(string text) =>
        IPNetwork.TryParse(text, out var network) ? network
        : IPAddress.TryParse(text, out var address) ? new IPNetwork(address, 8 * address.GetAddressBytes().Length)
        : null;

    [GeneratedRegex(@"^(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?\z")]
    private static partial Regex Prefix();
}
