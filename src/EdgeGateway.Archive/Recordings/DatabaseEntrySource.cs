using EdgeGateway.Archive.Database;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;
using Npgsql;

namespace EdgeGateway.Archive.Recordings;

/// <summary>A recording's entries as they stood when it was opened. No connection is held between batches.</summary>
internal sealed class DatabaseEntrySource(NpgsqlDataSource database, long key) : IEntrySource
{
    private const int BatchBytes = 4 << 20;
    private const int BatchEntries = 2048;

    public IReadOnlyList<IndexedEntry> Index { get; } = ReadIndex(database, key);

    public IEnumerable<Entry?> Load(IEnumerable<IndexedEntry> entries)
    {
        var (batch, bytes) = (new List<IndexedEntry>(), 0);
        foreach (var entry in entries)
        {
            batch.Add(entry);
            bytes += entry.Envelope.EntryBytes;
            if (bytes >= BatchBytes || batch.Count >= BatchEntries)
            {
                foreach (var loaded in LoadBatch(batch))
                {
                    yield return loaded;
                }

                (batch, bytes) = ([], 0);
            }
        }

        foreach (var loaded in batch.Count > 0 ? LoadBatch(batch) : [])
        {
            yield return loaded;
        }
    }

    public string CauseOfAbsence(RunId run, long number) => GapCause.NotReceived;

    public void Dispose()
    {
    }

    private static List<IndexedEntry> ReadIndex(NpgsqlDataSource database, long key)
    {
        using var select = database.CreateCommand("SELECT envelope, digest FROM entries WHERE recording = $1").With(key);
        using var rows = select.ExecuteReader();
        var index = new List<IndexedEntry>();
        while (rows.Read())
        {
            if (Envelope.TryRead(rows.GetFieldValue<byte[]>(0), out var envelope))
            {
                index.Add(new(envelope, Digest.Read(rows.GetFieldValue<byte[]>(1)), Offset: 0));
            }
        }

        return index;
    }

    private Entry?[] LoadBatch(List<IndexedEntry> batch)
    {
        using var select = database.CreateCommand(
            """
            SELECT place, envelope || rest FROM unnest($2, $3, $4) WITH ORDINALITY AS wanted (run, number, digest, place)
            JOIN entries USING (run, number, digest) WHERE recording = $1
            """).With(
            key,
            batch.Select(entry => entry.Envelope.Run.Value).ToArray(),
            batch.Select(entry => entry.Envelope.Number).ToArray(),
            batch.Select(entry => entry.Digest.ToArray()).ToArray());
        using var rows = select.ExecuteReader();
        var loaded = new Entry?[batch.Count];
        while (rows.Read())
        {
            loaded[rows.GetInt64(0) - 1] = Entry.Read(rows.GetFieldValue<byte[]>(1));
        }

        return loaded;
    }
}
