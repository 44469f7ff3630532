using EdgeGateway.Formats;
using EdgeGateway.Signals;

namespace EdgeGateway.Benchmarks.Codec;

/// <summary>A recording's integers, cut into blocks of equal duration.</summary>
internal sealed record Corpus(string Name, int BitsPerSample, IReadOnlyList<SampleBlock> Blocks)
{
    public static Corpus Load(string path, double blockSeconds)
    {
        using var file = RecordingFiles.Open(path);
        var blocks = new List<SampleBlock>();
        foreach (var stream in MemoryRecording.Of(file, CancellationToken.None).Items.OfType<SampleBlock>().GroupBy(block => block.Stream))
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

            var length = (int)Math.Max(1, layout.PositionAt(blockSeconds));
            for (var start = 0; start < whole.Count; start += length)
            {
                blocks.Add(new SampleBlock(stream.Key, layout).CopyFrom(whole, start, Math.Min(length, whole.Count - start)));
            }
        }

        var wide = blocks.Any(block => block.Words.ContainsAnyExceptInRange(short.MinValue, short.MaxValue));
        return new(Path.GetFileName(path), wide ? 24 : 16, blocks);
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
