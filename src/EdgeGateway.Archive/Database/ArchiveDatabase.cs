using System.Net.Sockets;
using EdgeGateway.Signals;
using Npgsql;

namespace EdgeGateway.Archive.Database;

/// <summary>The archive's database, private or outside, connected and at this program's schema.</summary>
internal sealed class ArchiveDatabase : IAsyncDisposable
{
    private ArchiveDatabase(PrivatePostgres? cluster, NpgsqlDataSource source) => (Cluster, Source) = (cluster, source);

    /// <summary>Null with an outside server.</summary>
    public PrivatePostgres? Cluster { get; }

    public NpgsqlDataSource Source { get; }

    /// <param name="outside">An Npgsql connection string, or null for the cluster in the data folder.</param>
    public static async Task<ArchiveDatabase> OpenAsync(string dataFolder, string? outside, CancellationToken cancellation)
    {
        var cluster = outside is null ? await PrivatePostgres.OpenAsync(dataFolder, cancellation) : null;
        var database = new ArchiveDatabase(cluster, SourceFor(outside ?? cluster!.ConnectionString));
        try
        {
            await Migrations.ApplyAsync(database.Source, cancellation);
            return database;
        }
        catch (Exception error)
        {
            await database.DisposeAsync();
            if (error is NpgsqlException or SocketException)
            {
                throw new UserException($"Cannot use the database: {error.Message}", error);
            }

            throw;
        }
    }

    /// <summary>Notes which outside server the folder was last served with, or that there was none, so that commands need only --data.</summary>
    public static void Remember(string dataFolder, string? outside)
    {
        File.Delete(NoteIn(dataFolder));
        if (outside is not null)
        {
            var ownerOnly = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite };
            using var note = new StreamWriter(NoteIn(dataFolder), ownerOnly);
            note.Write(outside);
        }
    }

    public static string? Remembered(string dataFolder) => File.Exists(NoteIn(dataFolder)) ? File.ReadAllText(NoteIn(dataFolder)) : null;

    public async Task<bool> AnswersAsync(CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(TimeSpan.FromSeconds(5));
        try
        {
            return await Source.ScalarAsync<bool>("SELECT true", [], patience.Token);
        }
        catch (Exception error) when (error is NpgsqlException or SocketException or OperationCanceledException)
        {
            return false;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Source.DisposeAsync();
        if (Cluster is not null)
        {
            await Cluster.DisposeAsync();
        }
    }

    private static string NoteIn(string dataFolder) => Path.Combine(dataFolder, "outside-database");

    private static NpgsqlDataSource SourceFor(string connection)
    {
        try
        {
            var settings = Uri.TryCreate(connection, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql" ? SettingsOf(url) : new(connection);
            if (!settings.ShouldSerialize("GSS Encryption Mode"))
            {
                // Probing for Kerberos prints an error wherever its library is not installed.
                settings.GssEncryptionMode = GssEncryptionMode.Disable;
            }

            return NpgsqlDataSource.Create(settings);
        }
        catch (Exception error) when (error is ArgumentException or KeyNotFoundException or FormatException)
        {
            // The text is not repeated, as it may hold a password.
            throw new UsageException("The database must be given as \"Host=NAME;Database=NAME;Username=NAME\" or as postgresql://USER@HOST:PORT/DATABASE.");
        }
    }

    private static NpgsqlConnectionStringBuilder SettingsOf(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = user[0] is "" ? null : user[0],
            Password = user.ElementAtOrDefault(1),
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
        };
        foreach (var (key, values) in Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(url.Query))
        {
            settings[key] = key == "sslmode" ? values.ToString().Replace("-", "") : values.ToString();
        }

        return settings;
    }
}
