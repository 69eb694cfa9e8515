using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace PetNMA.Server.Tests.Access;

/// <summary>YARP on loopback: it ends TLS, serves only <see cref="Prefix"/>, and sends the X-Forwarded headers.</summary>
internal sealed class ReverseProxy(WebApplication app, X509Certificate2 certificate) : IAsyncDisposable
{
    public const string Prefix = "/plant/petnma";

    public Uri Address => new($"{app.Urls.First()}{Prefix}/");

    public static async Task<ReverseProxy> StartAsync(Uri server, bool stripsPrefix)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var made = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var certificate = X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen => listen.UseHttps(certificate)));
        builder.Services.AddHttpForwarder();

        var app = builder.Build();
        if (stripsPrefix)
        {
            app.Use((context, next) => context.Request.Path.StartsWithSegments(Prefix) ? next(context) : Results.NotFound().ExecuteAsync(context)).UsePathBase(Prefix);
        }

        app.UseRouting();
        app.MapForwarder(stripsPrefix ? "{**rest}" : $"{Prefix}/{{**rest}}", server.AbsoluteUri);
        await app.StartAsync();
        return new ReverseProxy(app, certificate);
    }

    /// <summary>Trusts this proxy's certificate and no other.</summary>
    public HttpClientHandler NewHandler() => new()
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        ServerCertificateCustomValidationCallback = (_, shown, _, _) => certificate.Equals(shown),
    };

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        certificate.Dispose();
    }
}
