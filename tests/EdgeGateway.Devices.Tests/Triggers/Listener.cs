using System.Collections.Concurrent;
using EdgeGateway.Devices.Triggers;

namespace EdgeGateway.Devices.Tests.Triggers;

/// <summary>Listens to a wired trigger on a thread, as the rig does.</summary>
internal sealed class Listener : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<TimedMarker> markers = [];

    /// <param name="opened">Runs before the first read.</param>
    public Listener(ITrigger trigger, Action? opened = null)
    {
        var isOpen = false;
        Ended = Task.Factory.StartNew(() => ((IWiredTrigger)trigger).Listen(Opened, markers.Enqueue, stop.Token), TaskCreationOptions.LongRunning);
        Wait.Until(() => Volatile.Read(ref isOpen) || Ended.IsCompleted, "the port to open");

        void Opened()
        {
            opened?.Invoke();
            Volatile.Write(ref isOpen, true);
        }
    }

    public Task Ended { get; }

    /// <summary>All markers, once the one that the test sent last has come.</summary>
    public TimedMarker[] Until(string last)
    {
        Wait.Until(() => markers.Any(marker => marker.Description == last), $"the marker '{last}'");
        return [.. markers];
    }

    public void Dispose()
    {
        stop.Cancel();
        Task.WaitAny(Ended);
        stop.Dispose();
    }
}
