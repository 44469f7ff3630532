using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Link;
using EdgeGateway.Link.Security;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Security;

/// <summary>Who an enrolled gateway is, and whom it trusts. A renewal makes a new one.</summary>
internal sealed partial class GatewayIdentity
{
    private const int Version = 1;

    /// <summary>Twice, as one bad sector must not cost a visit to the patient's home.</summary>
    private static readonly string[] Files = ["identity.json", "identity.copy.json"];

    /// <exception cref="CryptographicException">A key or certificate is malformed, or they do not belong together.</exception>
    public GatewayIdentity(Uri archive, ECDsa key, Credentials credentials)
    {
        (Archive, Key, Credentials) = (archive, key, credentials);
        using var certificate = X509CertificateLoader.LoadCertificate(credentials.Certificate);
        Certificate = certificate.CopyWithPrivateKey(key);
        Authority = X509CertificateLoader.LoadCertificate(credentials.Authority);
        ReceiptKey.ImportSubjectPublicKeyInfo(credentials.ReceiptKey, out _);
        SealingKey.ImportSubjectPublicKeyInfo(credentials.SealingKey, out _);
        Broker = BrokerAddress.Parse(credentials.Broker ?? $"wss://{archive.Authority}{GatewayRoutes.Mqtt}");
    }

    public string Id => Credentials.Gateway;

    /// <summary>Where it enrolled, and renews.</summary>
    public Uri Archive { get; }

    public Credentials Credentials { get; }

    /// <summary>Signs entries, and proves the certificate. It never leaves the gateway.</summary>
    public ECDsa Key { get; }

    /// <summary>With the private key.</summary>
    public X509Certificate2 Certificate { get; }

    public X509Certificate2 Authority { get; }

    /// <summary>The archive's public key for receipts and commands.</summary>
    public ECDsa ReceiptKey { get; } = ECDsa.Create();

    /// <summary>The archive's public key, to which run keys are wrapped.</summary>
    public ECDiffieHellman SealingKey { get; } = ECDiffieHellman.Create();

    public BrokerAddress Broker { get; }

    /// <summary>Null only if the folder was never enrolled: damage must not turn signing off.</summary>
    public static GatewayIdentity? Load(string dataFolder)
    {
        var paths = Files.Select(name => Path.Combine(dataFolder, name)).Where(File.Exists).ToList();
        return paths is [] ? null : paths.Select(TryRead).FirstOrDefault(identity => identity is not null)
            ?? throw new UserException($"{paths[0]} and its copy are unreadable. Enrol the gateway again; its recordings are kept.");
    }

    /// <summary>Writes only the files that differ, which also mends a damaged one.</summary>
    public void Save(string dataFolder)
    {
        var stored = new Stored(Version, Archive, Key.ExportPkcs8PrivateKey(), Credentials, []);
        var json = JsonSerializer.SerializeToUtf8Bytes(stored with { Sha256 = stored.Checksum() }, StoredJson.Default.Stored);
        foreach (var path in Files.Select(name => Path.Combine(dataFolder, name)).Where(path => !Holds(path, json)))
        {
            SecretFile.Write(path, json, overwrite: true);
        }
    }

    private static bool Holds(string path, byte[] json)
    {
        try
        {
            return File.ReadAllBytes(path).SequenceEqual(json);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static GatewayIdentity? TryRead(string path)
    {
        try
        {
            if (JsonSerializer.Deserialize(File.ReadAllBytes(path), StoredJson.Default.Stored) is not { Version: Version } stored || !stored.Checksum().SequenceEqual(stored.Sha256))
            {
                return null;
            }

            var key = ECDsa.Create();
            key.ImportPkcs8PrivateKey(stored.Key, out _);
            return new(stored.Archive, key, stored.Credentials);
        }
        catch (Exception failure) when (failure is IOException or JsonException or CryptographicException)
        {
            return null;
        }
    }

    private sealed record Stored(int Version, Uri Archive, byte[] Key, Credentials Credentials, byte[] Sha256)
    {
        public byte[] Checksum() => SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(this with { Sha256 = [] }, StoredJson.Default.Stored));
    }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Stored))]
    private sealed partial class StoredJson : JsonSerializerContext;
}
