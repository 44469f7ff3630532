using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using EdgeGateway.Link.Security;
using EdgeGateway.Signals;

namespace EdgeGateway.Archive.Security;

/// <summary>The archive's private keys: PEM files in the data folder's <c>keys</c>, made on first use and never overwritten.</summary>
internal sealed class ArchiveKeys
{
    private const string SealingPrefix = "sealing-";

    private readonly Dictionary<string, ECDiffieHellman> sealingKeys = [];

    private ArchiveKeys(string folder)
    {
        Folder = folder;
        Authority = Load("authority.pem", NewAuthority, pem => X509Certificate2.CreateFromPem(pem, pem));
        ReceiptKey = Load("receipt.pem", NewKey, pem => Imported(ECDsa.Create(), pem));
    }

    public string Folder { get; }

    /// <summary>The certificate authority, with its private key.</summary>
    public X509Certificate2 Authority { get; }

    /// <summary>Signs receipts and commands.</summary>
    public ECDsa ReceiptKey { get; }

    /// <summary>Oldest first. The folder is listed each time, so a running archive sees a key that a command adds.</summary>
    public IReadOnlyList<ECDiffieHellman> SealingKeys
    {
        get
        {
            lock (sealingKeys)
            {
                return [.. SealingNumbers().DefaultIfEmpty(1).Select(number => SealingKey(number))];
            }
        }
    }

    /// <summary>The one that gateways are given.</summary>
    public ECDiffieHellman CurrentSealingKey => SealingKeys[^1];

    public static ArchiveKeys Open(string dataFolder)
    {
        var folder = Path.Combine(dataFolder, "keys");
        SecretFile.CreateFolder(dataFolder);
        SecretFile.CreateFolder(folder);
        var keys = new ArchiveKeys(folder);
        _ = keys.CurrentSealingKey;
        return keys;
    }

    private static string NewKey()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        return key.ExportPkcs8PrivateKeyPem();
    }

    /// <summary>It never expires: gateways pin it, and their clocks may say anything.</summary>
    private static string NewAuthority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=EdgeGateway archive {RandomNumberGenerator.GetHexString(8, lowercase: true)}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UnixEpoch, new(9999, 12, 31, 23, 59, 59, TimeSpan.Zero));
        return $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}";
    }

    private static T Imported<T>(T key, string pem)
        where T : ECAlgorithm
    {
        key.ImportFromPem(pem);
        return key;
    }

    private IEnumerable<int> SealingNumbers() => Directory.EnumerateFiles(Folder, $"{SealingPrefix}*.pem")
        .Select(path => int.TryParse(Path.GetFileNameWithoutExtension(path)[SealingPrefix.Length..], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0)
        .Where(number => number > 0)
        .Order();

    private ECDiffieHellman SealingKey(int number)
    {
        var name = $"{SealingPrefix}{number}.pem";
        return sealingKeys.GetValueOrDefault(name) ?? (sealingKeys[name] = Load(name, NewKey, pem => Imported(ECDiffieHellman.Create(), pem)));
    }

    private T Load<T>(string name, Func<string> create, Func<string, T> parse)
    {
        var path = Path.Combine(Folder, name);
        if (!File.Exists(path))
        {
            SecretFile.Write(path, Encoding.ASCII.GetBytes(create() + "\n"), overwrite: false);
        }

        try
        {
            return parse(File.ReadAllText(path));
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new UserException($"The key file {path} is damaged. Restore it from a backup.", failure);
        }
    }
}
