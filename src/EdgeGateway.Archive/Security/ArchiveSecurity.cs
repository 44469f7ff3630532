using System.Security.Cryptography.X509Certificates;
using EdgeGateway.Link.Security;
using Npgsql;

namespace EdgeGateway.Archive.Security;

/// <summary>What an archive has outside trial mode.</summary>
internal sealed class ArchiveSecurity(NpgsqlDataSource database, ArchiveKeys keys, TimeProvider time)
{
    public ArchiveKeys Keys => keys;

    public EnrolledTrust Trust { get; } = new(database, keys);

    public Enrolments Enrolments { get; } = new(database, keys, time);

    public Roster Roster => Trust.Roster;

    /// <summary>Made at each start, like <see cref="IngestCertificate"/>, so their keys live only in memory.</summary>
    public X509Certificate2 ServerCertificate { get; } = keys.ForPeer(Peers.Archive);

    public X509Certificate2 IngestCertificate { get; } = keys.ForPeer(Peers.Ingest);
}
