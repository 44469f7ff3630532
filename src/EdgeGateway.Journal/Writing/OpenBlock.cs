using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Writing;

/// <summary>Gathers one stream's samples until they fill a block.</summary>
internal sealed class OpenBlock
{
    public const double MaxSeconds = 10;
    public const int MaxRawBytes = 1 << 20;

    private readonly SampleBlock samples;
    private readonly SampleBlock slice;
    private readonly int capacity;

    public OpenBlock(int stream, StreamLayout layout, long position)
    {
        capacity = (int)Math.Clamp(layout.PositionAt(MaxSeconds), 1, MaxRawBytes / sizeof(int) / layout.Rows());
        samples = new SampleBlock(stream, layout).Reset(position, capacity);
        slice = new(stream, layout);
    }

    public long Position => samples.Position;

    public int Count { get; private set; }

    public long End => Position + Count;

    public bool IsFull => Count == capacity;

    /// <summary>Takes as many as fit of the samples from <paramref name="start"/> to <paramref name="end"/>, and says how many.</summary>
    public int Add(SampleBlock block, int start, int end)
    {
        var taken = Math.Min(end - start, capacity - Count);
        for (var row = 0; row < block.Layout.Rows(); row++)
        {
            block.Row(row).Slice(start, taken).CopyTo(samples.Row(row)[Count..]);
        }

        Count += taken;
        return taken;
    }

    /// <summary>The samples held from a position on, valid until the next call.</summary>
    public SampleBlock From(long position) =>
        IsFull && position == Position ? samples : slice.CopyFrom(samples, (int)(position - Position), (int)(End - position));

    public void Restart(long position)
    {
        samples.Position = position;
        Count = 0;
    }
}
