using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Recording;

/// <param name="At">The boot clock when the source delivered the item.</param>
internal readonly record struct Arrival(SignalItem Item, double At);

/// <summary>
/// Carries items from the source's thread to the writer's, so that a slow disk never stalls a read. When it is full, a
/// source that can wait does; of one that cannot, the newest samples are dropped and become a gap.
/// </summary>
internal sealed class ItemQueue(RecordingHeader header, bool sourceCanWait, int capacityBytes)
{
    /// <summary>What an item costs beyond its samples.</summary>
    private const int ItemBytes = 128;

    private readonly object gate = new();
    private readonly Stack<SampleBlock>[] spare = [.. header.Streams.Select(_ => new Stack<SampleBlock>())];
    private readonly Gap?[] dropped = new Gap?[header.Streams.Count];
    private List<Arrival> waiting = [];
    private List<Arrival> taken = [];
    private long bytes;
    private bool isComplete;

    public void Add(SignalItem item, double at, CancellationToken cancellation)
    {
        lock (gate)
        {
            while (sourceCanWait && bytes >= capacityBytes)
            {
                cancellation.ThrowIfCancellationRequested();
                Monitor.Wait(gate, TimeSpan.FromMilliseconds(100));
            }

            if (item is SampleBlock late && bytes >= capacityBytes)
            {
                var gap = dropped[late.Stream] ?? new(late.Stream, late.Position, 0, GapCause.SlowDisk);
                dropped[late.Stream] = gap with { Length = gap.Length + late.Count };
                return;
            }

            if (item is SampleBlock or Gap)
            {
                AddDropped((item as Gap)?.Stream ?? ((SampleBlock)item).Stream, at);
            }

            Enqueue(item is SampleBlock block ? Copy(block) : item, at);
        }
    }

    public void Complete(double at)
    {
        lock (gate)
        {
            for (var stream = 0; stream < dropped.Length; stream++)
            {
                AddDropped(stream, at);
            }

            isComplete = true;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>
    /// All that has arrived, valid until the next call; null once the source is done. It sleeps out its time unless much
    /// is waiting, since waking for every packet would cost more than the recording does.
    /// </summary>
    public List<Arrival>? Take(TimeSpan wait)
    {
        lock (gate)
        {
            foreach (var (item, _) in taken)
            {
                bytes -= SizeOf(item);
                if (item is SampleBlock block)
                {
                    spare[block.Stream].Push(block);
                }
            }

            taken.Clear();
            Monitor.PulseAll(gate);
            if (!isComplete && !IsWorthWaking() && wait > TimeSpan.Zero)
            {
                Monitor.Wait(gate, wait);
            }

            (taken, waiting) = (waiting, taken);
            return isComplete && taken.Count == 0 ? null : taken;
        }
    }

    private static int SizeOf(SignalItem item) => ItemBytes + item switch
    {
        SampleBlock block => block.Words.Length * sizeof(int),
        AttachmentPart part => part.Data.Length,
        _ => 0,
    };

    private bool IsWorthWaking() => bytes >= Math.Min(capacityBytes / 2, 1 << 20);

    private SampleBlock Copy(SampleBlock block) => (spare[block.Stream].TryPop(out var free) ? free : new(block.Stream, block.Layout)).CopyFrom(block, 0, block.Count);

    private void AddDropped(int stream, double at)
    {
        if (dropped[stream] is { } gap)
        {
            Enqueue(gap, at);
            dropped[stream] = null;
        }
    }

    private void Enqueue(SignalItem item, double at)
    {
        // The sources of attachments reuse their buffers as they do their blocks.
        waiting.Add(new(item is AttachmentPart part ? part with { Data = part.Data.ToArray() } : item, at));
        bytes += SizeOf(item);
        if (IsWorthWaking())
        {
            Monitor.PulseAll(gate);
        }
    }
}
