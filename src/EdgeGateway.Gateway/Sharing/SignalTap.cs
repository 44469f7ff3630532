using EdgeGateway.Devices.Live;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Sharing;

/// <summary>Works on an acquisition's items, on the one thread of its tap. Disposal tells it that no more will come.</summary>
internal interface ISignalConsumer : IDisposable
{
    /// <param name="at">The monotonic clock when the item arrived.</param>
    void Add(SignalItem item, double at);
}

/// <summary>
/// Gives a consumer a thread and a bounded queue, so that it can neither delay nor fail the recording. What it is too
/// slow for reaches it as a gap.
/// </summary>
internal sealed class SignalTap : ISignalListener, IDisposable
{
    private const int QueueBytes = 8 << 20;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private readonly Acquisition acquisition;
    private readonly ItemQueue queue;
    private readonly Thread thread;

    /// <param name="create">Called on the tap's thread.</param>
    public SignalTap(Acquisition acquisition, string name, StatusBoard status, Func<ISignalConsumer> create)
    {
        (this.acquisition, queue) = (acquisition, new(acquisition.Header, sourceCanWait: false, QueueBytes));
        acquisition.Listen(this);
        (thread = new(() => Run(name, status, create)) { Name = name, IsBackground = true }).Start();
    }

    public void Add(SignalItem item)
    {
        if (item is Marker or ImpedanceCheck || ((item as SampleBlock)?.Stream ?? (item as Gap)?.Stream) < acquisition.Measured.Count)
        {
            queue.Add(item, TimeProvider.System.Seconds(), CancellationToken.None);
        }
    }

    public void Close() => queue.Complete(TimeProvider.System.Seconds());

    /// <summary>Returns once the consumer has had all that was queued.</summary>
    public void Dispose()
    {
        acquisition.Dismiss(this);
        Close();
        thread.Join();
    }

    private void Run(string name, StatusBoard status, Func<ISignalConsumer> create)
    {
        try
        {
            using var consumer = create();
            status.Set(name, null);
            while (queue.Take(Interval) is { } arrivals)
            {
                foreach (var (item, at) in arrivals)
                {
                    consumer.Add(item, at);
                }
            }
        }
        catch (Exception failure)
        {
            acquisition.Dismiss(this);
            status.Set(name, $"The {name} has stopped. {failure.Message}");
        }
    }
}
