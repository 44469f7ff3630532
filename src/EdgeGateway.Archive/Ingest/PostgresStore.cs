using EdgeGateway.Archive.Database;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Link.Messages;
using Npgsql;

namespace EdgeGateway.Archive.Ingest;

internal sealed class PostgresStore(NpgsqlDataSource database) : IArchiveStore
{
    public Task<string> CommitAsync(IReadOnlyList<Entry> entries, CancellationToken cancellation) => RefusingFaultsAsync(async () =>
    {
        var first = entries[0].Envelope;
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        var key = await LockRecordingAsync(connection, first, cancellation);

        await using var insert = new NpgsqlCommand(
            """
            WITH added AS (
                SELECT sum(add_entry($1, $2, number, position, stream, kind, digest, previous, envelope, rest)) AS bytes
                FROM unnest($3, $4, $5, $6, $7, $8, $9, $10) AS entry (number, position, stream, kind, digest, previous, envelope, rest))
            UPDATE recordings SET bytes = recordings.bytes + added.bytes, last_received_at = now() FROM added WHERE key = $1
            RETURNING archive_epoch()
            """,
            connection).With(
            key,
            first.Run.Value,
            entries.Select(entry => entry.Envelope.Number).ToArray(),
            entries.Select(entry => entry.Envelope.Position).ToArray(),
            entries.Select(entry => entry.Envelope.Stream).ToArray(),
            entries.Select(entry => (short)entry.Envelope.Kind).ToArray(),
            entries.Select(entry => entry.Digest.ToArray()).ToArray(),
            entries.Select(entry => entry.Envelope.Previous.ToArray()).ToArray(),
            entries.Select(entry => entry.Bytes[..Envelope.Size].ToArray()).ToArray(),
            entries.Select(entry => entry.Bytes[Envelope.Size..].ToArray()).ToArray());
        var epoch = (string)(await insert.ExecuteScalarAsync(cancellation))!;
        await transaction.CommitAsync(cancellation);
        return epoch;
    });

    public Task<(string Epoch, IReadOnlyList<ChainRange> Ranges)> HoldingsAsync(string gateway, Guid? recording, RunId? run, CancellationToken cancellation) =>
        RefusingFaultsAsync<(string, IReadOnlyList<ChainRange>)>(async () =>
        {
            await using var select = database.CreateCommand(
                """
                SELECT archive_epoch(), first, last, digest FROM (SELECT) AS always
                LEFT JOIN holdings ON recording = (SELECT key FROM recordings WHERE id = $1 AND gateway = $2) AND run = $3
                ORDER BY first LIMIT $4
                """).With(recording ?? Guid.Empty, gateway, run?.Value ?? 0, Receipt.MaxRanges);
            await using var rows = await select.ExecuteReaderAsync(cancellation);
            var (epoch, ranges) = ("", new List<ChainRange>());
            while (await rows.ReadAsync(cancellation))
            {
                epoch = rows.GetString(0);
                if (!await rows.IsDBNullAsync(1, cancellation))
                {
                    ranges.Add(new(rows.GetInt64(1), rows.GetInt64(2), Digest.Read(rows.GetFieldValue<byte[]>(3))));
                }
            }

            return (epoch, ranges);
        });

    private static async Task<long> LockRecordingAsync(NpgsqlConnection connection, Envelope first, CancellationToken cancellation)
    {
        // A server set up for speed may commit without waiting for the disk, and a receipt must not rest on that.
        await using var batch = new NpgsqlBatch(connection);
        batch.BatchCommands.Add(new("SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'"));
        batch.BatchCommands.Add(new("SELECT add_recording($1, $2) WHERE NOT EXISTS (SELECT FROM recordings WHERE id = $1)")
        {
            Parameters = { new() { Value = first.Recording }, new() { Value = first.Gateway } },
        });
        batch.BatchCommands.Add(new("SELECT key, gateway FROM recordings WHERE id = $1 FOR NO KEY UPDATE") { Parameters = { new() { Value = first.Recording } } });
        await using var rows = await batch.ExecuteReaderAsync(cancellation);
        await rows.NextResultAsync(cancellation);
        await rows.NextResultAsync(cancellation);
        return await rows.ReadAsync(cancellation) && rows.GetString(1) == first.Gateway
            ? rows.GetInt64(0)
            : throw new RefusalException($"Recording {first.Recording} belongs to another gateway.", tryLater: false);
    }

    private static async Task<T> RefusingFaultsAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (NpgsqlException failure)
        {
            var isFull = failure.SqlState == PostgresErrorCodes.DiskFull;
            throw new RefusalException(isFull ? "The archive's disk is full." : "The archive's database is not available.", tryLater: true, failure);
        }
    }
}
