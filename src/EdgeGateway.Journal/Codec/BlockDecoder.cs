using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Codec;

/// <summary>Restores the blocks that <see cref="BlockEncoder"/> wrote. It keeps its buffers, and serves one thread at a time.</summary>
internal sealed class BlockDecoder
{
    private readonly FieldOdds odds = new();
    private readonly ChannelDecoder integers = new();
    private readonly FloatDecoder floats;

    public BlockDecoder() => floats = new(integers);

    /// <summary>Fills a block that already has its layout and count. These, not the bytes, bound the time and memory.</summary>
    /// <exception cref="InvalidDataException">The bytes break the format. Other damage is for the envelope's hash to find.</exception>
    public void Decode(ReadOnlySpan<byte> coded, SampleBlock block)
    {
        Corrupt.Unless(!coded.IsEmpty, "it is empty");
        if (coded[0] <= 32)
        {
            PackedBlock.Read(coded, block.Words);
            return;
        }

        Corrupt.Unless(coded[0] == BlockFormat.Predicted, "its coding method is unknown");
        var coder = new RangeDecoder(coded[1..], odds);
        floats.StartBlock();
        var (channels, segment) = (block.Layout.Channels.Count, BlockFormat.SegmentLength(block.Count));
        for (var start = 0; start < block.Count; start += segment)
        {
            var count = Math.Min(segment, block.Count - start);
            integers.StartSegment(channels, count);
            for (var channel = 0; channel < channels; channel++)
            {
                if (block.Layout.SampleType == SampleType.Integer)
                {
                    integers.Read(ref coder, block.Row(channel).Slice(start, count));
                }
                else
                {
                    floats.Read(ref coder, block, channel, start, count);
                }
            }
        }

        coder.Finish();
    }
}
