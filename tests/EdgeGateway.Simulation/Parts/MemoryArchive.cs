using EdgeGateway.Archive.Ingest;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Messages;
using EdgeGateway.Signals;

namespace EdgeGateway.Simulation.Parts;

/// <summary>The archive's process died, and the message gets no receipt.</summary>
internal sealed class ArchiveCrashException : Exception;

/// <summary>Stands in for PostgreSQL: entries in the order of their commits, so that a backup is a prefix.</summary>
internal sealed class MemoryArchive(World world) : IArchiveStore
{
    private readonly List<Entry> entries = [];
    private readonly HashSet<Digest> held = [];
    private int restores;

    public double CrashChance { get; set; }

    public double FullUntil { get; set; }

    public string Epoch => $"epoch-{restores}";

    public IReadOnlyList<Entry> Entries => entries;

    public HashSet<Digest> EverCommitted { get; } = [];

    public bool Holds(Entry entry) => held.Contains(entry.Digest);

    public void Restore()
    {
        var kept = world.Random.Next(entries.Count + 1);
        world.Fire(Fault.Restore, $"to {kept} of {entries.Count} entries");
        held.ExceptWith(entries[kept..].Select(entry => entry.Digest));
        entries.RemoveRange(kept, entries.Count - kept);
        restores++;
    }

    public Task<string> CommitAsync(IReadOnlyList<Entry> upload, CancellationToken cancellation)
    {
        if (world.Now < FullUntil)
        {
            world.Fire(Fault.ArchiveFull);
            throw new RefusalException("The archive's disk is full.", tryLater: true);
        }

        MaybeCrash(Fault.CrashBeforeCommit);
        foreach (var entry in upload.Where(entry => held.Add(entry.Digest)))
        {
            entries.Add(entry);
            world.Log?.Invoke($"archived {Describe(entry)}");
            if (!EverCommitted.Add(entry.Digest))
            {
                world.Fire(Fault.SentAgainAfterRestore);
            }
        }

        MaybeCrash(Fault.CrashAfterCommit);
        return Task.FromResult(Epoch);
    }

    public Task<(string Epoch, IReadOnlyList<ChainRange> Ranges)> HoldingsAsync(string gateway, Guid? recording, RunId? run, CancellationToken cancellation) =>
        Task.FromResult<(string, IReadOnlyList<ChainRange>)>(
            (Epoch, Ingestor.Chain(entries.Where(entry => entry.Envelope.Recording == recording && entry.Envelope.Run == run).OrderBy(entry => entry.Envelope.Number))));

    public JournalRecording Read(KeyFinder? findKey = null) => new(new Source(entries), findKey);

    public static string Describe(Entry entry)
    {
        var envelope = entry.Envelope;
        var json = envelope.Kind.IsContent() || envelope.Kind == EntryKind.Header ? "" : System.Text.Encoding.UTF8.GetString(entry.Payload.Span);
        return $"run {envelope.Ordinal} entry {envelope.Number}: {envelope.Kind}, {envelope.Origin}, stream {envelope.Stream} at {envelope.Position}+{envelope.Count} {json}";
    }

    private void MaybeCrash(Fault fault)
    {
        if (world.Chance(CrashChance))
        {
            world.Fire(fault);
            throw new ArchiveCrashException();
        }
    }

    private sealed class Source(List<Entry> stored) : IEntrySource
    {
        public IReadOnlyList<IndexedEntry> Index { get; } = [.. stored.Select((entry, place) => new IndexedEntry(entry.Envelope, entry.Digest, place))];

        public IEnumerable<Entry?> Load(IEnumerable<IndexedEntry> entries) => entries.Select(entry => stored[(int)entry.Offset]);

        public string CauseOfAbsence(RunId run, long number) => GapCause.NotReceived;

        public void Dispose()
        {
        }
    }
}
