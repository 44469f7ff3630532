using System.Security.Cryptography;
using EdgeGateway.Archive.Ingest;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Simulation.Parts;

/// <summary>The keys of a signed and sealed seed, and an archive's trust in them.</summary>
internal sealed class Keys : IIngestTrust, IDisposable
{
    public ECDsa Gateway { get; } = ECDsa.Create(ECCurve.NamedCurves.nistP256);

    public ECDiffieHellman Sealing { get; } = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256);

    public ECDsa ReceiptKey { get; } = ECDsa.Create(ECCurve.NamedCurves.nistP256);

    public ValueTask CheckAsync(string gateway, IReadOnlyList<Entry> entries, CancellationToken cancellation) =>
        entries.All(entry => entry.IsSignedBy(Gateway)) ? ValueTask.CompletedTask : throw new RefusalException("An entry is not the gateway's.", tryLater: false);

    public RunKey? Find(RunId run, byte[] wrapped) => RunKey.Unwrap(run, wrapped, Sealing);

    public void Dispose()
    {
        Gateway.Dispose();
        Sealing.Dispose();
        ReceiptKey.Dispose();
    }
}
