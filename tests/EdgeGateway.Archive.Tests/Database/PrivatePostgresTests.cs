using EdgeGateway.Archive.Database;
using Npgsql;

namespace EdgeGateway.Archive.Tests.Database;

public sealed class PrivatePostgresTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_cluster_under_a_long_odd_path_is_private_durable_and_survives_a_kill()
    {
        var data = folder[$"Dr. O'Neil, \"EEG\": $HOME; {new string('ä', 60)}"];
        await using var postgres = await PrivatePostgres.OpenAsync(data, Cancellation);
        await Query(postgres, "CREATE TABLE kept AS SELECT 'committed' AS word");

        RunningProcess.Signal(postgres.ServerPid!.Value, "KILL");
        Wait.Until(() => postgres.ServerPid is null, "the server to die");
        await postgres.EnsureRunningAsync(Cancellation);

        Assert.Equal("committed", await Query(postgres, "SELECT word FROM kept"));
        Assert.Equal("on", await Query(postgres, "SHOW fsync"));
        Assert.Equal("", await Query(postgres, "SHOW listen_addresses"));
        Assert.Equal("700\n700\n", Tool.Run("stat", "-c", "%a", $"{data}/postgres", $"{data}/postgres/.s.PGSQL.5432").Succeeded());
    }

    [Fact]
    public async Task The_last_to_leave_stops_the_server_and_a_stale_lock_does_not_keep_it_from_starting()
    {
        var lockFile = folder["postgres/postmaster.pid"];
        var first = await PrivatePostgres.OpenAsync(folder.Path, Cancellation);
        string[] lockLines;
        await using (var second = await PrivatePostgres.OpenAsync(folder.Path, Cancellation))
        {
            Assert.Equal(first.ServerPid, second.ServerPid);
            await first.DisposeAsync();
            Assert.Equal("up", await Query(second, "SELECT 'up'"));
            lockLines = File.ReadAllLines(lockFile);
        }

        Assert.False(File.Exists(lockFile));

        // After a reboot, the number in the lock may belong to another PostgreSQL.
        using var stranger = new PostgresProcess();
        File.WriteAllLines(lockFile, [$"{stranger.Process.Id}", .. lockLines[1..]]);
        Tool.Run("chown", $"--reference={folder["postgres"]}", lockFile).Succeeded();
        await using (var third = await PrivatePostgres.OpenAsync(folder.Path, Cancellation))
        {
            Assert.Equal("up", await Query(third, "SELECT 'up'"));
        }

        Assert.False(stranger.Process.HasExited);
    }

    private static async Task<string?> Query(PrivatePostgres postgres, string sql)
    {
        await using var database = NpgsqlDataSource.Create(postgres.ConnectionString);
        return await database.ScalarAsync<string>(sql, [], Cancellation);
    }
}
