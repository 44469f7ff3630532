using EdgeGateway.Archive.Database;
using EdgeGateway.Signals;
using Npgsql;

namespace EdgeGateway.Archive.Tests.Database;

public sealed class MigrationsTests(SharedPostgres postgres) : IDisposable
{
    private static readonly Migration First = new(1, "first", "CREATE TABLE a (n integer); INSERT INTO a VALUES (1)");

    private readonly NpgsqlDataSource database = NpgsqlDataSource.Create(postgres.NewConnectionString());

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => database.Dispose();

    [Fact]
    public async Task Archives_that_start_together_apply_each_migration_once()
    {
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Migrations.ApplyAsync(database, Cancellation)));

        Assert.NotEmpty(Migrations.Embedded);
        Assert.Equal(Migrations.Embedded.Count, await database.ScalarAsync<long>("SELECT count(*) FROM schema_migrations", [], Cancellation));
    }

    [Fact]
    public async Task A_failing_migration_leaves_the_earlier_ones_and_nothing_of_itself()
    {
        Migration broken = new(2, "broken", "INSERT INTO a VALUES (2); SELECT 1 / 0");

        await Assert.ThrowsAsync<PostgresException>(() => Migrations.ApplyAsync(database, [First, broken], Cancellation));

        Assert.Equal(1, await database.ScalarAsync<long>("SELECT sum(n) FROM a", [], Cancellation));
    }

    [Fact]
    public async Task A_newer_schema_is_refused()
    {
        await Migrations.ApplyAsync(database, [First, new(2, "second", "SELECT 1")], Cancellation);

        var error = await Assert.ThrowsAsync<UserException>(() => Migrations.ApplyAsync(database, [First], Cancellation));

        Assert.Contains("schema version 2", error.Message);
    }
}
