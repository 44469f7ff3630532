using System.Runtime.CompilerServices;

namespace EdgeGateway.Journal.Codec;

/// <summary>Follows the size of a channel's errors from sample to sample, in 256ths.</summary>
internal struct ScaleTracker(ScaleMix mix)
{
    public const long LeastScale = 8;

    private const long MostScale = 1L << 39;
    private const int RecentBits = 2;
    private const int LastingBits = 5;

    private readonly long level = mix.Level;
    private readonly long reciprocal = (1L << 44) / mix.Level;
    private readonly int recentWeight = mix.Weight(Clue.Recent);
    private readonly int lastingWeight = mix.Weight(Clue.Lasting);
    private readonly int slopeWeight = mix.Weight(Clue.Slope);
    private long recent = mix.Level << (RecentBits + 1);
    private long lasting = mix.Level << LastingBits;

    public readonly long Recent => recent >> RecentBits;

    public readonly long Lasting => lasting >> LastingBits;

    /// <summary>The expected size of the next error, given its entry in <see cref="Surprise.Mix"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Scale(int known, long slope)
    {
        var sum = ((level * known) >> 8) + (Recent * recentWeight) + (Lasting * lastingWeight) + (slope * slopeWeight);
        return Math.Min((sum >> ScaleMix.WeightBits) + LeastScale, MostScale);
    }

    /// <returns>The error as a <see cref="Surprise"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Observe(long error)
    {
        // One spike must not inflate the scale for long.
        recent += error - Recent;
        lasting += Math.Min(error, (8 * Lasting) + 256) - Lasting;
        return (int)((Math.Min(error, level * (Surprise.Most / Surprise.Usual)) * reciprocal) >> 36);
    }
}
