using System.Buffers;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Codec;

/// <summary>Codes blocks of samples without loss, each on its own. It keeps its buffers, and serves one thread at a time.</summary>
internal sealed class BlockEncoder
{
    private readonly RangeEncoder coder = new();
    private readonly ChannelEncoder integers;
    private readonly FloatEncoder floats;

    public BlockEncoder()
    {
        integers = new(coder);
        floats = new(coder, integers);
    }

    public void Encode(SampleBlock block, CodecLevel level, IBufferWriter<byte> output)
    {
        var packed = PackedBlock.For(block.Words);
        var packedSize = packed.Size(block.Words.Length);
        if (packed.Width > 0 && TryPredict(block, level, packedSize) && coder.Finish() is var coded && coded.Length + 1 < packedSize)
        {
            output.Write([BlockFormat.Predicted]);
            output.Write(coded);
        }
        else
        {
            packed.Write(block.Words, output);
        }
    }

    /// <summary>Gives up once the result has reached <paramref name="limit"/> bytes.</summary>
    private bool TryPredict(SampleBlock block, CodecLevel level, int limit)
    {
        coder.Reset();
        floats.StartBlock();
        var (channels, segment) = (block.Layout.Channels.Count, BlockFormat.SegmentLength(block.Count));
        for (var start = 0; start < block.Count; start += segment)
        {
            var count = Math.Min(segment, block.Count - start);
            integers.StartSegment(channels, count, level);
            for (var channel = 0; channel < channels; channel++)
            {
                if (block.Layout.SampleType == SampleType.Integer)
                {
                    integers.Write(block.Row(channel).Slice(start, count));
                }
                else
                {
                    floats.Write(block, channel, start, count);
                }

                if (coder.Length >= limit)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
