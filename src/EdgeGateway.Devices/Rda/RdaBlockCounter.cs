using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rda;

/// <summary>Finds losses in block numbers. They count blocks, so they count samples only while all blocks are of one size.</summary>
internal sealed class RdaBlockCounter(StreamLayout layout)
{
    /// <summary>A jump beyond this is a counter that began anew.</summary>
    private const double LongestLossSeconds = 3600;

    private uint last;
    private long blocks;
    private long samples;
    private int smallest = int.MaxValue;
    private int largest;

    /// <summary>Tells the feed what is missing before this block.</summary>
    public void Count(uint number, int points, IDeviceFeed feed)
    {
        // A number that stands still says nothing.
        long missing = blocks == 0 || number == last ? 0 : unchecked(number - last - 1);
        (last, blocks, samples, smallest, largest) = (number, blocks + 1, samples + points, Math.Min(smallest, points), Math.Max(largest, points));
        if (missing == 0)
        {
            return;
        }

        var estimate = (long)Math.Round((double)missing * samples / blocks);
        if (missing > int.MaxValue || layout.SecondsAt(estimate) > LongestLossSeconds)
        {
            feed.Break(GapCause.DeviceRestarted);
        }
        else if (smallest == largest)
        {
            feed.Skip(missing * points, GapCause.PacketsLost);
        }
        else
        {
            // The missing blocks may be of sizes that were never seen.
            feed.Lose(new(0, 0, estimate, GapCause.PacketsLost) { Accuracy = GapAccuracy.Bounded, MinLength = missing * (smallest / 2), MaxLength = missing * largest * 2 });
        }
    }
}
