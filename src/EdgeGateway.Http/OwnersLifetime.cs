using Microsoft.Extensions.Hosting;

namespace EdgeGateway.Http;

/// <summary>For a server within a program, which leaves signals to that program.</summary>
internal sealed class OwnersLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
