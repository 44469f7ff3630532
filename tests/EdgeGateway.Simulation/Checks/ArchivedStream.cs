using EdgeGateway.Signals;
using EdgeGateway.Simulation.Parts;

namespace EdgeGateway.Simulation.Checks;

/// <summary>The gaps between two archived samples, named by their serial numbers; null at either end of the recording.</summary>
internal sealed record Hole(long? After, List<Gap> Gaps)
{
    public long? Before { get; set; }
}

/// <summary>One stream as it is read back. It refuses samples that are altered, doubled, out of order or missing without a gap.</summary>
internal sealed class ArchivedStream
{
    private long reached;
    private long? last;

    /// <summary>By serial number.</summary>
    public Dictionary<long, long> Positions { get; } = [];

    public List<Hole> Holes { get; } = [];

    private Hole? OpenHole => Holes is [.., { Before: null } hole] ? hole : null;

    public void Add(Gap gap)
    {
        Advance(gap.Position, gap.Length);
        if (OpenHole is null)
        {
            Holes.Add(new(last, []));
        }

        OpenHole!.Gaps.Add(gap);
    }

    public void Add(SampleBlock block)
    {
        Advance(block.Position, block.Count);
        for (var i = 0; i < block.Count; i++)
        {
            long serial = block.Row(0)[i];
            if (serial <= last || (OpenHole is null && serial > last + 1))
            {
                throw new ViolationException($"Sample {serial} follows sample {last} at position {block.Position + i}, {(serial <= last ? "out of order" : "with no gap")}.");
            }

            for (var channel = 1; channel < block.Layout.Channels.Count; channel++)
            {
                ViolationException.Unless(block.Row(channel)[i] == Amplifier.ValueOf(serial, channel), "A sample's value is altered.");
            }

            OpenHole?.Before = serial;
            (Positions[serial], last) = (block.Position + i, serial);
        }
    }

    private void Advance(long position, long length)
    {
        ViolationException.Unless(position == reached, "Blocks and gaps do not tile the timeline.");
        reached += length;
    }
}
