using EdgeGateway.Devices.Live;

namespace EdgeGateway.Devices.Ads1299;

/// <param name="At">The monotonic clock at its edge.</param>
internal readonly record struct Conversion(long Slot, double At, Ads1299Frame Frame);

/// <summary>
/// Reads one port's frames. The next conversion overwrites a frame even while it is read, and nothing in the bytes
/// shows that. So a frame is held until the next edge proves that the read was over in time.
/// </summary>
internal sealed class ConversionReader(Ads1299Chip chip, Ads1299Settings settings, TimeProvider time)
{
    /// <summary>In periods. An edge's timestamp is later than the edge, by the interrupt's latency.</summary>
    private const double Guard = 0.125;

    private readonly ConversionCounter counter = new(settings.RateHz);
    private readonly byte[] bytes = new byte[settings.FrameBytes];
    private double? unreadAt;
    private Conversion? held;
    private double readUntil;
    private double busyUntil = double.NegativeInfinity;

    /// <summary>The conversions that are proven whole.</summary>
    public Queue<Conversion> Ready { get; } = [];

    /// <summary>The edges that this port's line has delivered.</summary>
    public uint Edges { get; private set; }

    public double Period => counter.Period;

    /// <returns>False if the count is lost, so that slots before and after this edge cannot be compared.</returns>
    public bool Note(double at, uint number)
    {
        var verdict = counter.Count(at, number);
        if (held is { } conversion && verdict == EdgeVerdict.Counted && readUntil < Math.Min(at, conversion.At + Period) - (Guard * Period))
        {
            Ready.Enqueue(conversion);
        }

        // Clocks that fell after an edge have shifted a part of its frame away.
        (held, Edges) = (null, Edges + 1);
        unreadAt = verdict != EdgeVerdict.Stray && busyUntil < at - (Guard * Period) ? at : null;
        return verdict != EdgeVerdict.Restarted;
    }

    /// <summary>Reads the frame of the newest edge. Those of older edges are gone.</summary>
    public void Fetch()
    {
        // A read that is too late would spoil the next frame as well.
        if (unreadAt is { } at && time.Seconds() + (8.0 * bytes.Length / settings.SpiHertz) < at + ((1 - Guard) * Period))
        {
            chip.ReadFrame(bytes);
            busyUntil = readUntil = time.Seconds();
            held = Ads1299Frame.TryParse(bytes, out var frame) ? new(counter.Slot, at, frame) : null;
        }

        unreadAt = null;
    }

    /// <summary>Call after commands, which take the place of a frame.</summary>
    public void Interrupt() => busyUntil = time.Seconds();
}
