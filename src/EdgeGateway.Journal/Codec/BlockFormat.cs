namespace EdgeGateway.Journal.Codec;

/// <summary>The outermost layer of the format that docs/codec.md specifies.</summary>
internal static class BlockFormat
{
    /// <summary>The first byte of a predicted block. Smaller values are the width of a packed one.</summary>
    public const byte Predicted = 64;

    /// <summary>Longer blocks are cut into segments, which bounds the scratch memory.</summary>
    public const int MaxSegment = 16_384;

    /// <summary>The length of every segment but the last, which may be shorter.</summary>
    public static int SegmentLength(int count)
    {
        var segments = Math.Max(1, (count + MaxSegment - 1) / MaxSegment);
        return (count + segments - 1) / segments;
    }
}
