using EdgeGateway.Signals;

namespace EdgeGateway.Archive.Database;

/// <summary>Starts the private cluster again when its server has died.</summary>
internal sealed class PostgresKeeper(ArchiveDatabase database, ILogger<PostgresKeeper> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500));
        while (database.Cluster is { } cluster && await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (cluster.ServerPid is not null)
            {
                continue;
            }

            logger.LogWarning("PostgreSQL has stopped. Starting it again; gateways keep their data meanwhile.");
            try
            {
                await cluster.EnsureRunningAsync(stoppingToken);
                database.Source.Clear();
            }
            catch (Exception error) when (error is UserException or IOException)
            {
                logger.LogError("{Cause}", error.Message);
            }
        }
    }
}
