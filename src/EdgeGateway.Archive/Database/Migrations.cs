using System.Globalization;
using EdgeGateway.Signals;
using Npgsql;

namespace EdgeGateway.Archive.Database;

internal sealed record Migration(int Number, string Name, string Sql);

/// <summary>Brings a database up to this program's schema, from the embedded files Migrations/NNNN_name.sql.</summary>
internal static class Migrations
{
    private const string ResourcePrefix = "migrations/";

    /// <summary>"EdgeMigr" in ASCII: archives that start together take turns on this advisory lock.</summary>
    private const long LockKey = 0x456467654D696772;

    public static IReadOnlyList<Migration> Embedded { get; } =
    [
        .. typeof(Migrations).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(Load),
    ];

    public static Task ApplyAsync(NpgsqlDataSource database, CancellationToken cancellation) => ApplyAsync(database, Embedded, cancellation);

    public static async Task ApplyAsync(NpgsqlDataSource database, IReadOnlyList<Migration> migrations, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        bool applied;
        do
        {
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            applied = await ApplyNextAsync(connection, migrations, cancellation);
            await transaction.CommitAsync(cancellation);
        }
        while (applied);
    }

    private static async Task<bool> ApplyNextAsync(NpgsqlConnection connection, IReadOnlyList<Migration> migrations, CancellationToken cancellation)
    {
        async Task<object?> RunAsync(string sql, params object[] values)
        {
            await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 }.With(values);
            return await command.ExecuteScalarAsync(cancellation);
        }

        await RunAsync("SELECT pg_advisory_xact_lock($1)", LockKey);
        if (await RunAsync("SELECT to_regclass('schema_migrations') IS NULL") is true)
        {
            await RunAsync("CREATE TABLE schema_migrations (number integer PRIMARY KEY, name text NOT NULL, applied_at timestamptz NOT NULL DEFAULT now())");
        }

        var done = (int[])(await RunAsync("SELECT array(SELECT number FROM schema_migrations)"))!;
        if (done.Except(migrations.Select(migration => migration.Number)).ToList() is [_, ..] unknown)
        {
            throw new UserException($"The database has schema version {unknown.Max()}, written by a newer edge-archive. Upgrade this one; nothing was changed.");
        }

        if (migrations.FirstOrDefault(migration => !done.Contains(migration.Number)) is not { } next)
        {
            return false;
        }

        await RunAsync(next.Sql);
        await RunAsync("INSERT INTO schema_migrations (number, name) VALUES ($1, $2)", next.Number, next.Name);
        return true;
    }

    private static Migration Load(string resource)
    {
        var parts = Path.GetFileNameWithoutExtension(resource).Split('_', 2);
        using var reader = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(resource)!);
        return new(int.Parse(parts[0], CultureInfo.InvariantCulture), parts[1], reader.ReadToEnd());
    }
}
