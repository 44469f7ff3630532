using EdgeGateway.Gateway.Status;
using EdgeGateway.Link;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Security;

/// <summary>Asks the archive for current credentials at each start and once a day. The archive's clock decides what is due, never the gateway's.</summary>
internal sealed class Renewal(DataFolder folder, StatusBoard status, TimeProvider time)
{
    private static readonly TimeSpan Interval = TimeSpan.FromDays(1);

    /// <summary>A short command waits this long for the first answer before it ends.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource asked = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task AlongsideAsync(Func<Task> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var renewing = Task.Run(() => RenewAsync(stop.Token), CancellationToken.None);
        try
        {
            await work();
            await asked.Task.WaitAsync(Grace, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            await stop.CancelAsync();
            await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task RenewAsync(CancellationToken stop)
    {
        var backoff = new Backoff(TimeSpan.FromSeconds(2), TimeSpan.FromMinutes(15), Random.Shared.NextInt64);
        while (true)
        {
            var wait = Interval;
            try
            {
                folder.Renew(await ArchiveClient.RenewAsync(folder.Identity!, stop));
                status.Set("renewal", null);
                backoff.Reset();
            }
            catch (Exception failure) when (failure is UserException or IOException or UnauthorizedAccessException)
            {
                status.Set("renewal", $"The certificate could not be checked for renewal. {failure.Message}");
                wait = backoff.Next();
            }

            asked.TrySetResult();
            await Task.Delay(wait, time, stop);
        }
    }
}
