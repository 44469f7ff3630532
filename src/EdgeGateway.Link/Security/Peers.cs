using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;

namespace EdgeGateway.Link.Security;

/// <summary>Who is who under an archive's authority. These names have a dot, so no gateway can bear them.</summary>
internal static class Peers
{
    public const string Archive = "edge.archive";
    public const string Broker = "edge.broker";
    public const string Ingest = "edge.ingest";

    public static Oid ServerUse { get; } = new("1.3.6.1.5.5.7.3.1");

    public static Oid ClientUse { get; } = new("1.3.6.1.5.5.7.3.2");

    /// <summary>
    /// The name that the authority gave a server, or null. Dates are ignored, as a gateway's clock may say anything,
    /// and so is the host's name, as the authority serves one archive.
    /// </summary>
    public static string? ServerName(X509Certificate? certificate, X509Certificate2 authority)
    {
        if (certificate is null)
        {
            return null;
        }

        using var server = X509CertificateLoader.LoadCertificate(certificate.GetRawCertData());
        using var chain = new X509Chain { ChainPolicy = OfflinePolicy() };
        chain.ChainPolicy.CustomTrustStore.Add(authority);
        chain.ChainPolicy.ApplicationPolicy.Add(ServerUse);
        return chain.Build(server) ? server.GetNameInfo(X509NameType.SimpleName, forIssuer: false) : null;
    }

    /// <summary>Trusts nothing yet, and fetches nothing that a stranger's certificate points to.</summary>
    public static X509ChainPolicy OfflinePolicy() => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        RevocationMode = X509RevocationMode.NoCheck,
        DisableCertificateDownloads = true,
        VerificationFlags = X509VerificationFlags.IgnoreNotTimeValid,
    };

    /// <summary>Shows a certificate to a broker, which must have one from the authority, or one for its name that the system trusts.</summary>
    public static Action<MqttClientTlsOptionsBuilder> MutualTls(X509Certificate2 own, X509Certificate2 authority) => tls => tls
        .WithClientCertificates([own])
        .WithRevocationMode(X509RevocationMode.NoCheck)
        .WithCertificateValidationHandler(server => server.SslPolicyErrors == SslPolicyErrors.None || ServerName(server.Certificate, authority) is Archive or Broker);
}
