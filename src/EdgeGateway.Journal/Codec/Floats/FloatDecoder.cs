using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Codec;

/// <summary>Reads what <see cref="FloatEncoder"/> wrote, without floating-point arithmetic.</summary>
internal sealed class FloatDecoder(ChannelDecoder integers)
{
    private readonly Scratch<int> indexScratch = new();
    private FloatGrid grid;

    public void StartBlock() => grid = FloatGrid.Integers;

    public void Read(ref RangeDecoder coder, SampleBlock block, int channel, int start, int count)
    {
        if (coder.ReadFlag(Field.Choice, Choice.NewGrid))
        {
            grid = FloatGrid.Read(ref coder);
        }

        var indices = indexScratch.Take(count);
        integers.Read(ref coder, indices);
        var layout = FloatLayout.Of(block.Layout.SampleType);
        var corrected = coder.ReadFlag(Field.Choice, Choice.Corrected);
        var (last, wasOff) = (0L, 0);
        for (var i = 0; i < count; i++)
        {
            var (point, expectedBits) = grid.Point(indices[i], layout);
            var off = corrected && coder.ReadFlag(Field.OffGrid, FloatGrid.OffGridSlot(expectedBits, wasOff));
            if (off && !coder.ReadFlag(Field.Choice, Choice.Repeat))
            {
                var distance = (long)coder.ReadNumber(Field.Correction, expectedBits) + 1;
                last = coder.ReadBits(1) == 1 ? point - distance : point + distance;
            }

            layout.Store(block, channel, start + i, off ? last : point);
            wasOff = off ? 1 : 0;
        }
    }
}
