using System.Buffers;

namespace EdgeGateway.Gateway.Bench;

/// <summary>One codec's size and CPU time on some samples.</summary>
internal sealed record Measurement(long Samples, long Bytes, double EncodeSeconds, double DecodeSeconds)
{
    public double Bits => 8.0 * Bytes / Samples;

    /// <summary>Also checks that every block comes back unchanged.</summary>
    public static Measurement Take(IContender contender, Corpus corpus)
    {
        var blocks = corpus.Split(contender.RowsAtOnce);
        var (coded, sizes) = (new byte[blocks.Count][], new int[blocks.Count]);
        var output = new ArrayBufferWriter<byte>();
        var encodeSeconds = Time(blocks.Count, i =>
        {
            output.ResetWrittenCount();
            sizes[i] = contender.Encode(blocks[i], corpus.BitsPerSample, output);
            coded[i] = output.WrittenSpan.ToArray();
        });

        var decoded = blocks.ConvertAll(block => block.Copy());
        decoded.ForEach(block => block.Words.Fill(int.MinValue));
        var decodeSeconds = Time(blocks.Count, i => contender.Decode(coded[i], decoded[i]));
        return blocks.Zip(decoded).All(pair => pair.First.Words.SequenceEqual(pair.Second.Words))
            ? new(blocks.Sum(block => (long)block.Words.Length), sizes.Sum(size => (long)size), encodeSeconds, decodeSeconds)
            : throw new InvalidOperationException($"{contender.Name} changed the samples.");
    }

    private static double Time(int blocks, Action<int> work) => CpuTime.Of(() =>
    {
        for (var i = 0; i < blocks; i++)
        {
            work(i);
        }
    });
}
