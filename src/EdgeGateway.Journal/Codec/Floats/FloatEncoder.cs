using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Codec;

/// <summary>Writes a channel of floats as a grid, indices into it, and corrections that restore the exact bits.</summary>
internal sealed class FloatEncoder(RangeEncoder coder, ChannelEncoder integers)
{
    private readonly GridSearch search = new();
    private readonly Scratch<double> valueScratch = new();
    private readonly Scratch<int> indexScratch = new();
    private FloatGrid grid;

    public void StartBlock() => grid = FloatGrid.Integers;

    public void Write(SampleBlock block, int channel, int start, int count)
    {
        var layout = FloatLayout.Of(block.Layout.SampleType);
        var values = valueScratch.Take(count);
        for (var i = 0; i < count; i++)
        {
            values[i] = block.Raw(channel, start + i);
        }

        var found = search.Find(values, layout, grid);
        if (coder.WriteFlag(Field.Choice, Choice.NewGrid, found != grid))
        {
            grid = found;
            grid.Write(coder);
        }

        var indices = indexScratch.Take(count);
        var (unit, origin) = (Math.ScaleB(grid.Unit, grid.Exponent), Math.ScaleB(grid.Origin, grid.Exponent));
        var corrected = false;
        for (int i = 0, index = 0; i < count; i++)
        {
            indices[i] = index = GridSearch.IndexOf(values[i], unit, origin) ?? index;
            corrected = corrected || grid.Point(index, layout).Rank != layout.RankAt(block, channel, start + i);
        }

        integers.Write(indices);
        if (coder.WriteFlag(Field.Choice, Choice.Corrected, corrected))
        {
            WriteCorrections(block, channel, start, indices);
        }
    }

    private void WriteCorrections(SampleBlock block, int channel, int start, ReadOnlySpan<int> indices)
    {
        var layout = FloatLayout.Of(block.Layout.SampleType);
        var (last, wasOff) = (0L, 0);
        for (var i = 0; i < indices.Length; i++)
        {
            var rank = layout.RankAt(block, channel, start + i);
            var (point, expectedBits) = grid.Point(indices[i], layout);
            var off = coder.WriteFlag(Field.OffGrid, FloatGrid.OffGridSlot(expectedBits, wasOff), rank != point);
            if (off && !coder.WriteFlag(Field.Choice, Choice.Repeat, rank == last))
            {
                coder.WriteNumber(Field.Correction, (ulong)(rank < point ? point - rank : rank - point) - 1, expectedBits);
                coder.WriteBits(rank < point ? 1u : 0, 1);
            }

            (last, wasOff) = off ? (rank, 1) : (last, 0);
        }
    }
}
