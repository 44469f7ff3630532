using System.Text.Json;
using EdgeGateway.Archive.Database;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Signals;
using Npgsql;

namespace EdgeGateway.Archive.Recordings;

/// <param name="Key">Counts recordings as they arrive; a page of the list goes on below the last one.</param>
/// <param name="Summary">Null until the recording's header has arrived.</param>
internal sealed record CatalogEntry(long Key, Guid Id, string Gateway, DateTime LastReceivedAt, long Bytes, RecordingSummary? Summary);

/// <summary>The archive's recordings, read with the same code as a gateway's own.</summary>
internal sealed class RecordingCatalog(NpgsqlDataSource database, KeyFinder? findKey = null)
{
    public const int PageSize = 100;

    /// <summary>The latest first. Summaries are worked out when asked for, so that ingest never pays for them.</summary>
    public async Task<IReadOnlyList<CatalogEntry>> ListAsync(long beforeKey = long.MaxValue, CancellationToken cancellation = default)
    {
        var page = new List<CatalogEntry>();
        await using (var select = database.CreateCommand(
            """
            SELECT key, id, gateway, last_received_at, bytes, CASE WHEN summary_bytes = bytes THEN summary END
            FROM recordings WHERE key < $1 ORDER BY key DESC LIMIT $2
            """).With(beforeKey, PageSize))
        await using (var rows = await select.ExecuteReaderAsync(cancellation))
        {
            while (await rows.ReadAsync(cancellation))
            {
                var summary = await rows.IsDBNullAsync(5, cancellation) ? null : JsonSerializer.Deserialize<RecordingSummary>(rows.GetString(5));
                page.Add(new(rows.GetInt64(0), rows.GetGuid(1), rows.GetString(2), rows.GetDateTime(3), rows.GetInt64(4), summary));
            }
        }

        for (var i = 0; i < page.Count; i++)
        {
            page[i] = page[i] with { Summary = page[i].Summary ?? await SummariseAsync(page[i], cancellation) };
        }

        return page;
    }

    /// <summary>Null if there is no such recording.</summary>
    /// <exception cref="InvalidDataException">Its header has not arrived.</exception>
    public JournalRecording? Find(Guid id)
    {
        using var select = database.CreateCommand("SELECT key FROM recordings WHERE id = $1").With(id);
        return select.ExecuteScalar() is long key ? Open(key) : null;
    }

    public JournalRecording Open(Guid id) => Find(id) ?? throw new UserException($"The archive has no recording {id}.");

    private JournalRecording Open(long key) => new(new DatabaseEntrySource(database, key), findKey);

    private async Task<RecordingSummary?> SummariseAsync(CatalogEntry entry, CancellationToken cancellation)
    {
        RecordingSummary summary;
        try
        {
            using var recording = Open(entry.Key);
            summary = RecordingSummary.Of(recording);
        }
        catch (InvalidDataException)
        {
            return null;
        }

        await using var update = database.CreateCommand("UPDATE recordings SET summary = $2::jsonb, summary_bytes = $3 WHERE key = $1")
            .With(entry.Key, JsonSerializer.Serialize(summary), entry.Bytes);
        await update.ExecuteNonQueryAsync(cancellation);
        return summary;
    }
}
