using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using PetNMA.Server.Settings;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>The PEM files of a TLS connection. Each connection reads them anew, so a renewed certificate needs no restart.</summary>
internal sealed record BrokerTls(string? CaFile, string? CertificateFile, string? KeyFile)
{
    public bool HasFiles => (CaFile ?? CertificateFile ?? KeyFile) is not null;

    public static BrokerTls From(SettingsReader read)
    {
        var tls = new BrokerTls(read.Text("Mqtt:CaFile"), read.Text("Mqtt:CertificateFile"), read.Text("Mqtt:KeyFile"));
        read.Report("Mqtt:CaFile", ProblemOf(tls.Authorities));
        read.Report("Mqtt:CertificateFile", tls is { KeyFile: not null, CertificateFile: null } ? "is needed beside the key" : ProblemOf(tls.OwnCertificates));
        return tls;
    }

    public MqttClientTlsOptions Options() => new MqttClientTlsOptionsBuilder()
        .UseTls()
        .WithTrustChain(Authorities())
        .WithClientCertificates(OwnCertificates())

        // A plant's network seldom reaches a revocation list, and its own authority seldom has one.
        .WithRevocationMode(X509RevocationMode.NoCheck)
        .WithIgnoreCertificateRevocationErrors()
        .WithCertificateValidationHandler(check => check.SslPolicyErrors == SslPolicyErrors.None ? true : throw Distrust(check))
        .Build();

    private static AuthenticationException Distrust(MqttClientCertificateValidationEventArgs check) => new(
        check.SslPolicyErrors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors)
            ? $"Its certificate is not trusted ({string.Join(", ", check.Chain.ChainStatus.Select(link => link.Status))}). PetNMA:Mqtt:CaFile names a plant's own authority."
            : "Its certificate is not made out to the host in PetNMA:Mqtt:Broker.");

    private static string? ProblemOf(Func<X509Certificate2Collection> load)
    {
        try
        {
            load();
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            return $"cannot be read. {UserText.Printable(failure.Message)}";
        }
    }

    private X509Certificate2Collection Authorities()
    {
        X509Certificate2Collection authorities = [];
        if (CaFile is not null)
        {
            authorities.ImportFromPemFile(CaFile);
        }

        return CaFile is null || authorities.Count > 0 ? authorities : throw new CryptographicException("It holds no certificate in PEM form.");
    }

    private X509Certificate2Collection OwnCertificates()
    {
        if (CertificateFile is null)
        {
            return [];
        }

        // Windows does no TLS with a key that came straight from PEM.
        using var own = X509Certificate2.CreateFromPemFile(CertificateFile, KeyFile);
        return [X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null)];
    }
}
