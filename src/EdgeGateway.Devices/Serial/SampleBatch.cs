using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Serial;

/// <summary>Gathers single samples into blocks, and keeps them in order with the gaps between them.</summary>
internal sealed class SampleBatch(StreamLayout layout)
{
    private readonly SampleBlock block = new(0, layout);
    private readonly List<int> words = [];
    private IDeviceFeed feed = null!;
    private double lastArrival;

    public void Begin(IDeviceFeed destination) => feed = destination;

    public void Add(ReadOnlySpan<int> sample, double arrivedAt)
    {
        words.AddRange(sample);
        lastArrival = arrivedAt;
    }

    public void Skip(long count, bool isNoisy)
    {
        if (count > 0)
        {
            Send();
            feed.Skip(count, isNoisy ? GapCause.LineNoise : GapCause.PacketsLost);
        }
    }

    public void Break(string cause)
    {
        Send();
        feed.Break(cause);
    }

    public void Send()
    {
        if (words.Count == 0)
        {
            return;
        }

        var rows = layout.Rows();
        block.Reset(0, words.Count / rows);
        for (var i = 0; i < words.Count; i++)
        {
            block.Row(i % rows)[i / rows] = words[i];
        }

        words.Clear();
        feed.Add(block, lastArrival);
    }
}
