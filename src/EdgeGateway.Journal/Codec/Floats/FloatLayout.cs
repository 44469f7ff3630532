using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Codec;

/// <summary>The bit patterns of IEEE 754 singles or doubles, and where a block keeps them.</summary>
internal readonly record struct FloatLayout(int FractionBits, int ExponentBits)
{
    public bool IsDouble => FractionBits == 52;

    /// <summary>The exponent of the last place of a subnormal number.</summary>
    public int LeastExponent => 2 - (1 << (ExponentBits - 1)) - FractionBits;

    public long Sign => 1L << (FractionBits + ExponentBits);

    public long Infinity => ((1L << ExponentBits) - 1) << FractionBits;

    public static FloatLayout Of(SampleType type) => type == SampleType.Float64 ? new(52, 11) : new(23, 8);

    /// <summary>Numbers the patterns in the order of their values, with +0 at 0 and -0 at -1.</summary>
    public long RankAt(SampleBlock block, int channel, int index)
    {
        var bits = IsDouble ? ((long)block.Row(2 * channel)[index] << 32) | (uint)block.Row((2 * channel) + 1)[index] : block.Row(channel)[index];
        return Flip(bits);
    }

    public long RankOf(double value) => Flip(IsDouble ? BitConverter.DoubleToInt64Bits(value) : BitConverter.SingleToInt32Bits((float)value));

    public void Store(SampleBlock block, int channel, int index, long rank)
    {
        var bits = Flip(rank);
        if (IsDouble)
        {
            (block.Row(2 * channel)[index], block.Row((2 * channel) + 1)[index]) = ((int)(bits >> 32), (int)bits);
        }
        else
        {
            block.Row(channel)[index] = (int)bits;
        }
    }

    private long Flip(long value) => value < 0 ? value ^ (Sign - 1) : value;
}
