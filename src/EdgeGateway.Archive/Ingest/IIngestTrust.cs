using System.Security.Cryptography;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Archive.Ingest;

/// <summary>Whose entries ingest takes, and how it proves its receipts.</summary>
internal interface IIngestTrust
{
    ECDsa? ReceiptKey { get; }

    /// <summary>Whether its live status is shown. It must not wait.</summary>
    bool Knows(string gateway) => true;

    /// <exception cref="RefusalException">The gateway is not welcome, or one of the entries is not its work.</exception>
    ValueTask CheckAsync(string gateway, IReadOnlyList<Entry> entries, CancellationToken cancellation);
}

/// <summary>Takes any gateway at its word.</summary>
internal sealed class TrialTrust : IIngestTrust
{
    public ECDsa? ReceiptKey => null;

    public ValueTask CheckAsync(string gateway, IReadOnlyList<Entry> entries, CancellationToken cancellation) => ValueTask.CompletedTask;
}
