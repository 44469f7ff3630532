using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EdgeGateway.Archive.Database;
using Npgsql;

namespace EdgeGateway.Archive.Security;

/// <summary>The key of one enrolment, as SubjectPublicKeyInfo.</summary>
internal sealed record GatewayKey(long Number, string Gateway, byte[] PublicKey)
{
    public ECDsa Verifier => LazyInitializer.EnsureInitialized(ref field, () =>
    {
        var key = ECDsa.Create();
        key.ImportSubjectPublicKeyInfo(PublicKey, out _);
        return key;
    });
}

/// <summary>The keys that are not revoked, held in memory so that no message or stranger costs a query.</summary>
internal sealed class Roster(NpgsqlDataSource database)
{
    public const string Unwelcome = "This gateway is not enrolled with the archive, or was revoked. Enrol it with a new code.";

    public static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private volatile Snapshot snapshot = new(-1, 0, Array.Empty<GatewayKey>().ToLookup(key => key.Gateway));

    /// <summary>Newest first; none for a stranger.</summary>
    public IEnumerable<GatewayKey> KeysOf(string gateway) => snapshot.Keys[gateway];

    /// <summary>The key is the identity, and TLS has proved it: a certificate's dates and issuer add nothing to this list.</summary>
    public GatewayKey? HolderOf(X509Certificate2? certificate) =>
        certificate is not null
        && KeysOf(certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false)).FirstOrDefault() is { } newest
        && newest.PublicKey.SequenceEqual(certificate.PublicKey.ExportSubjectPublicKeyInfo())
            ? newest
            : null;

    public GatewayKey? Find(byte[] publicKey) => snapshot.Keys.SelectMany(keys => keys).FirstOrDefault(key => key.PublicKey.SequenceEqual(publicKey));

    public Task RefreshIfOldAsync(CancellationToken cancellation) =>
        snapshot is { Changes: >= 0 } last && TimeProvider.System.GetElapsedTime(last.ReadAt) < MaxAge ? Task.CompletedTask : RefreshAsync(cancellation);

    public async Task RefreshAsync(CancellationToken cancellation)
    {
        var (last, now) = (snapshot, TimeProvider.System.GetTimestamp());

        // Rows are only ever added and revoked, so this count changes with every change.
        var changes = await database.ScalarAsync<long>("SELECT count(*) + count(revoked_at) FROM gateway_keys", [], cancellation);
        var fresh = new Snapshot(changes, now, changes == last.Changes ? last.Keys : await ReadAsync(cancellation));
        lock (gate)
        {
            snapshot = fresh.ReadAt > snapshot.ReadAt ? fresh : snapshot;
        }
    }

    private async Task<ILookup<string, GatewayKey>> ReadAsync(CancellationToken cancellation)
    {
        await using var select = database.CreateCommand("SELECT number, gateway, public_key FROM gateway_keys WHERE revoked_at IS NULL ORDER BY number DESC");
        await using var rows = await select.ExecuteReaderAsync(cancellation);
        var keys = new List<GatewayKey>();
        while (await rows.ReadAsync(cancellation))
        {
            keys.Add(new(rows.GetInt64(0), rows.GetString(1), rows.GetFieldValue<byte[]>(2)));
        }

        return keys.ToLookup(key => key.Gateway);
    }

    private sealed record Snapshot(long Changes, long ReadAt, ILookup<string, GatewayKey> Keys);
}
