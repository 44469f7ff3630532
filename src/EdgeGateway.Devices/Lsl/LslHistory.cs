using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Lsl;

/// <summary>The timestamps of the latest samples, by which a marker finds its own.</summary>
internal sealed class LslHistory(StreamLayout layout)
{
    private const double KeptSeconds = 30;

    private readonly (double Timestamp, long Slot)[] ring = new (double, long)[Math.Clamp(layout.PositionAt(KeptSeconds), 16, 1 << 18)];
    private long count;
    private long nextSlot;

    public double Latest => count > 0 ? At(count - 1).Timestamp : double.NegativeInfinity;

    public void Add(long lostBefore, ReadOnlySpan<double> timestamps)
    {
        nextSlot += lostBefore;
        foreach (var timestamp in timestamps)
        {
            ring[count++ % ring.Length] = (timestamp, nextSlot++);
        }
    }

    /// <summary>The slot nearest to a timestamp, counted from the one after the latest sample. In gaps and before the history, the rate decides.</summary>
    public long SlotOf(double timestamp)
    {
        var (low, high) = (Math.Max(0, count - ring.Length), count - 1);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = At(middle).Timestamp <= timestamp ? (middle, high) : (low, middle);
        }

        var (before, after) = (At(low), At(high));
        var nearest = timestamp - before.Timestamp <= after.Timestamp - timestamp ? before : after;
        var slot = nearest.Slot + layout.PositionAt(timestamp - nearest.Timestamp);
        return (timestamp >= before.Timestamp && timestamp <= after.Timestamp ? Math.Clamp(slot, before.Slot, after.Slot) : slot) - nextSlot;
    }

    private (double Timestamp, long Slot) At(long index) => ring[index % ring.Length];
}
