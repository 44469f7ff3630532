using System.Security.Cryptography;
using EdgeGateway.Archive.Database;
using EdgeGateway.Archive.Ingest;
using EdgeGateway.Journal.Entries;
using Npgsql;

namespace EdgeGateway.Archive.Security;

/// <summary>Takes an entry that an enrolled gateway signed, or vouched for when it enrolled, whatever way it came.</summary>
internal sealed class EnrolledTrust(NpgsqlDataSource database, ArchiveKeys keys) : IIngestTrust
{
    public Roster Roster { get; } = new(database);

    public ECDsa? ReceiptKey => keys.ReceiptKey;

    public bool Knows(string gateway) => Roster.KeysOf(gateway).Any();

    public async ValueTask CheckAsync(string gateway, IReadOnlyList<Entry> entries, CancellationToken cancellation)
    {
        try
        {
            await Roster.RefreshIfOldAsync(cancellation);
            var own = Roster.KeysOf(gateway).ToList();
            if (own is [])
            {
                throw new RefusalException(Roster.Unwelcome, tryLater: true);
            }

            var unsigned = entries.Where(entry => !own.Exists(key => entry.IsSignedBy(key.Verifier))).Select(entry => entry.Digest).Distinct().ToList();
            if (unsigned is not [] && unsigned.Count != await CountVouchedAsync(own, unsigned, cancellation))
            {
                throw new RefusalException($"An entry is not signed by gateway {gateway}.", tryLater: false);
            }
        }
        catch (NpgsqlException failure)
        {
            throw new RefusalException("The archive's database is not available.", tryLater: true, failure);
        }
    }

    private Task<long> CountVouchedAsync(List<GatewayKey> own, List<Digest> digests, CancellationToken cancellation) => database.ScalarAsync<long>(
        "SELECT count(DISTINCT digest) FROM vouched_entries WHERE key = ANY ($1) AND digest = ANY ($2)",
        [own.Select(key => key.Number).ToArray(), digests.Select(digest => digest.ToArray()).ToArray()],
        cancellation);
}
