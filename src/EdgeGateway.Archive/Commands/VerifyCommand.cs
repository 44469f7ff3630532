using System.CommandLine;
using EdgeGateway.Archive.Database;
using EdgeGateway.Archive.Recordings;
using EdgeGateway.Archive.Sealing;
using EdgeGateway.Cli;
using EdgeGateway.Journal.Verifying;
using EdgeGateway.Signals;
using Npgsql;

namespace EdgeGateway.Archive.Commands;

internal static class VerifyCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("ID") { Description = "The recording. Without it, all are verified.", Arity = ArgumentArity.ZeroOrOne };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("verify", "Check every entry, and account for every second.") { id, json };
        command.SetAction(async (line, cancellation) =>
        {
            Guid? wanted = line.GetValue(id) is { } text ? Exporter.ParseId(text) : null;
            await using var database = await line.OpenDatabaseAsync(cancellation);
            var recordings = await ListAsync(database.Source, wanted, cancellation);
            if (wanted is not null && recordings is [])
            {
                throw new UserException($"The archive has no recording {wanted}.");
            }

            var verifier = new Verifier { FindKey = Unsealer.FinderIn(line.Settings().Data) };
            VerifyReport.Print(recordings.Select(recording => verifier.Verify(recording.Id, new DatabaseEntrySource(database.Source, recording.Key), cancellation)), line.GetValue(json));
        });
        return command.WithCommonOptions();
    }

    private static async Task<List<(long Key, Guid Id, string Gateway)>> ListAsync(NpgsqlDataSource database, Guid? wanted, CancellationToken cancellation)
    {
        await using var select = database.CreateCommand("SELECT key, id, gateway FROM recordings WHERE $1::uuid IS NULL OR id = $1 ORDER BY key").With(wanted);
        await using var rows = await select.ExecuteReaderAsync(cancellation);
        var recordings = new List<(long, Guid, string)>();
        while (await rows.ReadAsync(cancellation))
        {
            recordings.Add((rows.GetInt64(0), rows.GetGuid(1), rows.GetString(2)));
        }

        return recordings;
    }
}
