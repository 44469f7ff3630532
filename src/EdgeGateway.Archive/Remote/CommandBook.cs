using System.Diagnostics;
using EdgeGateway.Archive.Database;
using EdgeGateway.Link.Remote;
using Npgsql;

namespace EdgeGateway.Archive.Remote;

internal sealed record IssuedCommand(Guid Id, string Gateway, RemoteCommand Command);

/// <summary>Commands in the database. One that is not taken at once never is, so neither a later start nor a restore sends it.</summary>
internal sealed class CommandBook(NpgsqlDataSource database)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(10);

    /// <summary>Waits until the serving archive has the gateway's answer, or has given up.</summary>
    public async Task<CommandResult> IssueAsync(string gateway, RemoteCommand command, CancellationToken cancellation)
    {
        var id = Guid.NewGuid();
        await database.ExecuteAsync("INSERT INTO commands (id, gateway, verb, arguments) VALUES ($1, $2, $3, $4)", [id, gateway, command.Verb, command.Arguments.ToArray()], cancellation);
        for (var waiting = Stopwatch.StartNew(); waiting.Elapsed < (2 * Lifetime) + CommandCourier.Patience; await Task.Delay(100, cancellation))
        {
            if (waiting.Elapsed > Lifetime)
            {
                await database.ExecuteAsync(
                    "UPDATE commands SET taken_at = now(), ok = false, answer = $2 WHERE id = $1 AND taken_at IS NULL",
                    [id, "The command was not sent: the archive must be serving, and not in trial mode."],
                    cancellation);
            }

            await using var select = database.CreateCommand("SELECT ok, answer FROM commands WHERE id = $1 AND ok IS NOT NULL").With(id);
            await using var row = await select.ExecuteReaderAsync(cancellation);
            if (await row.ReadAsync(cancellation))
            {
                return new(row.GetBoolean(0), row.GetString(1));
            }
        }

        return new(Ok: false, "The archive stopped while it sent the command, which may or may not have been carried out.");
    }

    public async Task<List<IssuedCommand>> TakeAsync(CancellationToken cancellation)
    {
        await using var update = database.CreateCommand(
            "UPDATE commands SET taken_at = now() WHERE taken_at IS NULL AND issued_at > now() - $1 RETURNING id, gateway, verb, arguments").With(Lifetime);
        await using var rows = await update.ExecuteReaderAsync(cancellation);
        var taken = new List<IssuedCommand>();
        while (await rows.ReadAsync(cancellation))
        {
            taken.Add(new(rows.GetGuid(0), rows.GetString(1), new(rows.GetString(2), rows.GetFieldValue<string[]>(3))));
        }

        return taken;
    }

    public Task CloseAsync(Guid id, CommandResult result, CancellationToken cancellation) =>
        database.ExecuteAsync("UPDATE commands SET ok = $2, answer = $3 WHERE id = $1", [id, result.Ok, result.Text.Replace('\0', '\uFFFD')], cancellation);
}
