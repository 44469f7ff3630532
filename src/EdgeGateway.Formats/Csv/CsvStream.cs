using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Csv;

/// <summary>The columns of one stream, once they have been studied.</summary>
internal sealed class CsvStream
{
    private const int BlockWords = 1 << 14;

    private readonly int stream;
    private readonly IReadOnlyList<CsvColumn> columns;

    public CsvStream(int stream, double rateHz, IReadOnlyList<CsvColumn> columns, bool allowsIntegers = true)
    {
        (this.stream, this.columns) = (stream, columns);
        var type = allowsIntegers && columns.All(column => column.FitsIntegers) ? SampleType.Integer : SampleType.Float64;
        Layout = new(rateHz, type, [.. columns.Select(column => column.Settle(type))]);
    }

    public StreamLayout Layout { get; }

    /// <summary>Starts a pass over the rows.</summary>
    public Collector Begin() => new(this);

    /// <summary>Gathers rows into blocks. Take the block when it is full, and before a gap.</summary>
    internal sealed class Collector(CsvStream owner)
    {
        private readonly SampleBlock filling = new SampleBlock(owner.stream, owner.Layout).Reset(0, Math.Clamp(BlockWords / owner.Layout.Rows(), 1, (int)owner.Layout.RateHz + 16));
        private readonly SampleBlock taken = new(owner.stream, owner.Layout);
        private int count;

        /// <summary>Where the next row will lie.</summary>
        public long Position => filling.Position + count;

        public bool IsFull => count == filling.Count;

        public void Add(CsvRow row)
        {
            for (var channel = 0; channel < owner.columns.Count; channel++)
            {
                owner.columns[channel].Store(row, filling, channel, count);
            }

            count++;
        }

        /// <summary>The rows gathered so far, if any, followed by the gap, if any.</summary>
        public IEnumerable<SignalItem> Take(Gap? gap = null)
        {
            taken.CopyFrom(filling, 0, count);
            (filling.Position, count) = (gap?.End() ?? taken.End, 0);
            return new SignalItem?[] { taken.Count > 0 ? taken : null, gap }.OfType<SignalItem>();
        }
    }
}
