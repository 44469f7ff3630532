using EdgeGateway.Archive.Ingest;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Archive.Fleet;

internal sealed record GatewayView(string Id, bool Online, double SilentS, StateMessage? State, ImpedanceMessage? Impedance, IReadOnlyList<QualityReading> Quality);

/// <param name="Cursor">Asks for what follows these chunks.</param>
internal sealed record PreviewView(long Cursor, IReadOnlyList<PreviewMessage> Chunks);

/// <summary>What each gateway last said, in memory. Beyond the limit, the one that has been silent longest is forgotten.</summary>
internal sealed class FleetStatus(TimeProvider time, long maxBytes = 256 << 20) : ILiveStatusSink
{
    /// <summary>A last will can be late or lost, so silence counts too. One lost state message is forgiven.</summary>
    public static readonly TimeSpan OfflineAfter = 2.5 * StateMessage.LongestInterval;

    private readonly Dictionary<string, LinkedListNode<GatewayStatus>> gateways = [];
    private readonly LinkedList<GatewayStatus> longestSilentFirst = [];
    private readonly Lock gate = new();
    private long bytes;
    private long cursor;

    public void Accept(string gateway, LiveMessage message)
    {
        lock (gate)
        {
            var node = Take(gateway) ?? new(new(gateway));
            node.Value.Accept(message, ++cursor);
            node.Value.HeardAt = time.GetTimestamp();
            gateways[gateway] = node;
            longestSilentFirst.AddLast(node);
            bytes += node.Value.Bytes;
            while (bytes > maxBytes)
            {
                Take(longestSilentFirst.First!.Value.Id);
            }
        }
    }

    public IReadOnlyList<GatewayView> List()
    {
        lock (gate)
        {
            return [.. longestSilentFirst.Select(ViewOf).OrderBy(view => view.Id, StringComparer.Ordinal)];
        }
    }

    public PreviewView PreviewOf(string gateway, long after)
    {
        lock (gate)
        {
            // A cursor from the future is one from before a restart.
            return new(cursor, [.. gateways.GetValueOrDefault(gateway)?.Value.PreviewsAfter(after > cursor ? 0 : after) ?? []]);
        }
    }

    private GatewayView ViewOf(GatewayStatus status)
    {
        var silence = time.GetElapsedTime(status.HeardAt);
        return new(status.Id, status.State is not { Online: false } && silence < OfflineAfter, Math.Round(silence.TotalSeconds, 1), status.State, status.Impedance, [.. status.Quality]);
    }

    private LinkedListNode<GatewayStatus>? Take(string gateway)
    {
        if (gateways.Remove(gateway, out var node))
        {
            longestSilentFirst.Remove(node);
            bytes -= node.Value.Bytes;
        }

        return node;
    }
}
