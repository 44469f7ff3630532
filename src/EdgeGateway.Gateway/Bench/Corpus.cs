using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Bench;

/// <summary>A recording's integers, cut into blocks of 10 s.</summary>
internal sealed record Corpus(int BitsPerSample, IReadOnlyList<SampleBlock> Blocks)
{
    private const double BlockSeconds = 10;

    /// <summary>All is held in memory, so of a long recording only the beginning counts.</summary>
    private const long MostWords = 10_000_000;

    public static Corpus Of(ISignalSource source, double seconds)
    {
        var (blocks, words) = (new List<SampleBlock>(), 0L);
        var beginning = source.Read(CancellationToken.None).OfType<SampleBlock>()
            .TakeWhile(block => block.Layout.SecondsAt(block.Position) < seconds && (words += block.Words.Length) <= MostWords);
        foreach (var stream in beginning.Select(block => block.Copy()).GroupBy(block => block.Stream))
        {
            var layout = stream.First().Layout;
            var whole = new SampleBlock(stream.Key, layout).Reset(0, stream.Sum(block => block.Count));
            var filled = 0;
            foreach (var block in stream)
            {
                for (var row = 0; row < layout.Rows(); row++)
                {
                    block.Row(row).CopyTo(whole.Row(row)[filled..]);
                }

                filled += block.Count;
            }

            var length = (int)Math.Clamp(layout.PositionAt(BlockSeconds), 1, MostWords);
            for (var start = 0; start < whole.Count; start += length)
            {
                blocks.Add(new SampleBlock(stream.Key, layout).CopyFrom(whole, start, Math.Min(length, whole.Count - start)));
            }
        }

        var wide = blocks.Any(block => block.Words.ContainsAnyExceptInRange(short.MinValue, short.MaxValue));
        return blocks.Count > 0 ? new(wide ? 24 : 16, blocks) : throw new UserException("The recording has no samples to measure on.");
    }

    /// <summary>The same samples in blocks of at most so many rows.</summary>
    public List<SampleBlock> Split(int rows) =>
    [
        .. Blocks.SelectMany(block => block.Layout.Channels.Chunk(rows).Select((channels, index) =>
        {
            var part = new SampleBlock(block.Stream, block.Layout with { Channels = channels }).Reset(block.Position, block.Count);
            block.Words.Slice(index * rows * block.Count, part.Words.Length).CopyTo(part.Words);
            return part;
        })),
    ];
}
