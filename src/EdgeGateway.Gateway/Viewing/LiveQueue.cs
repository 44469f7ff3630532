using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Viewing;

/// <summary>Holds what one client has yet to be sent. It never makes a device wait: when it is full, it gives the client up.</summary>
/// <param name="streams">Any further streams are passed over.</param>
/// <param name="onOverflow">Called once, on a device's thread.</param>
internal sealed class LiveQueue(IReadOnlyList<StreamLayout> streams, Action onOverflow) : ISignalListener
{
    private const double PatienceSeconds = 5;
    private const int LeastBytes = 1 << 20;
    private const int MostBytes = 16 << 20;

    /// <summary>What an item costs beyond its samples.</summary>
    private const int ItemBytes = 128;

    private readonly Lock gate = new();
    private readonly double capacity = Math.Clamp(PatienceSeconds * streams.Sum(layout => layout.RateHz * layout.Rows() * sizeof(int)), LeastBytes, MostBytes);
    private readonly Stack<SampleBlock>[] spare = [.. streams.Select(_ => new Stack<SampleBlock>())];
    private List<SignalItem> waiting = [];
    private List<SignalItem> taken = [];
    private long bytes;
    private bool isClosed;

    public void Add(SignalItem item)
    {
        var block = item as SampleBlock;
        if (item is not Marker && !((block?.Stream ?? (item as Gap)?.Stream) < streams.Count))
        {
            return;
        }

        lock (gate)
        {
            if (isClosed)
            {
                return;
            }

            if (bytes > capacity)
            {
                isClosed = true;
                onOverflow();
                return;
            }

            bytes += ItemBytes + (block is null ? 0 : block.Words.Length * sizeof(int));
            waiting.Add(block is null ? item : (spare[block.Stream].TryPop(out var free) ? free : new(block.Stream, block.Layout)).CopyFrom(block, 0, block.Count));
        }
    }

    public void Close()
    {
        lock (gate)
        {
            isClosed = true;
        }
    }

    /// <summary>The blocks, gaps and markers that have arrived, valid until the next call; null once no more will.</summary>
    public List<SignalItem>? Take()
    {
        lock (gate)
        {
            foreach (var item in taken)
            {
                if (item is SampleBlock block)
                {
                    spare[block.Stream].Push(block);
                }
            }

            taken.Clear();
            (taken, waiting, bytes) = (waiting, taken, 0);
            return isClosed && taken.Count == 0 ? null : taken;
        }
    }
}
