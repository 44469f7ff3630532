using Microsoft.Extensions.Hosting;

namespace EdgeGateway.Gateway.Daemon;

/// <summary>The daemon's two loops. If either ends by a failure, the other is stopped cleanly and systemd starts both again.</summary>
internal sealed class GatewayService(Station station) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
        var recording = Task.Factory.StartNew(() => new PlannedRecording(station).Run(stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var uploading = station.Connection?.RunAsync(isDone: () => false, stop.Token) ?? Task.Delay(Timeout.Infinite, stop.Token);
        if (await Task.WhenAny(recording, uploading) is { IsFaulted: true })
        {
            await stop.CancelAsync();
        }

        await Task.WhenAll(recording, uploading);
    }
}
