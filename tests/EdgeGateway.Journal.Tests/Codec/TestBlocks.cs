using System.Buffers;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Tests.Codec;

internal static class TestBlocks
{
    public static SampleBlock Empty(SampleType type, int channels, int count) =>
        new SampleBlock(0, new(500, type, [.. Enumerable.Range(0, channels).Select(i => new Channel($"C{i}", "uV", 1))])).Reset(0, count);

    public static SampleBlock Of(params int[][] rows)
    {
        var block = Empty(SampleType.Integer, rows.Length, rows[0].Length);
        rows.SelectMany(row => row).ToArray().CopyTo(block.Words);
        return block;
    }

    /// <summary>Stores the values as singles or doubles.</summary>
    public static SampleBlock Floats(SampleType type, params double[][] channels)
    {
        var block = Empty(type, channels.Length, channels[0].Length);
        for (var channel = 0; channel < channels.Length; channel++)
        {
            for (var i = 0; i < block.Count; i++)
            {
                if (type == SampleType.Float64)
                {
                    block.SetFloat64(channel, i, channels[channel][i]);
                }
                else
                {
                    block.Row(channel)[i] = BitConverter.SingleToInt32Bits((float)channels[channel][i]);
                }
            }
        }

        return block;
    }

    public static int[] Series(int count, Func<int, int> sample) => [.. Enumerable.Range(0, count).Select(sample)];

    public static int Noise(Random random, int bits) => (int)random.NextInt64(1L << 32) >> (32 - bits);

    /// <summary>A resonance driven by noise, like an alpha rhythm. Integer arithmetic keeps it the same everywhere.</summary>
    public static int[] Rhythm(Random random, int count, int noiseBits)
    {
        long last = 0, before = 0;
        return Series(count, _ =>
        {
            (before, last) = (last, (((115 * last) - (58 * before)) / 64) + Noise(random, noiseBits) + Noise(random, noiseBits) + Noise(random, noiseBits));
            return (int)last;
        });
    }

    public static byte[] Encode(SampleBlock block, CodecLevel level, BlockEncoder? encoder = null)
    {
        var output = new ArrayBufferWriter<byte>();
        (encoder ?? new()).Encode(block, level, output);
        return output.WrittenSpan.ToArray();
    }

    public static void AssertDecodes(byte[] coded, SampleBlock expected, BlockDecoder? decoder = null)
    {
        var decoded = expected.Copy();
        decoded.Words.Fill(0x5A5A5A5A);
        (decoder ?? new()).Decode(coded, decoded);
        Assert.Equal(expected.Words.Length, expected.Words.CommonPrefixLength(decoded.Words));
    }

    /// <returns>The coded size in bytes.</returns>
    public static int RoundTrip(SampleBlock block, CodecLevel level = CodecLevel.Best)
    {
        var coded = Encode(block, level);
        AssertDecodes(coded, block);
        return coded.Length;
    }
}
