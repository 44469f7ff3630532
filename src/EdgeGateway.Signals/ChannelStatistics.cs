namespace EdgeGateway.Signals;

/// <summary>Running figures of one channel, in raw units. Invalid and non-finite samples are only counted.</summary>
internal sealed class ChannelStatistics(Channel channel)
{
    private double sum;

    /// <summary>Samples that exist, readable or not.</summary>
    public long Samples { get; private set; }

    public long ValidSamples { get; private set; }

    public double RawMin { get; private set; } = double.PositiveInfinity;

    public double RawMax { get; private set; } = double.NegativeInfinity;

    public double RawMean => sum / ValidSamples;

    public void Add(SampleBlock block, int index)
    {
        Samples += block.Count;
        if (block.Layout.SampleType == SampleType.Integer)
        {
            AddIntegers(block.Row(index));
            return;
        }

        for (var i = 0; i < block.Count; i++)
        {
            var raw = block.Raw(index, i);
            if (double.IsFinite(raw))
            {
                Include(raw, raw, raw, 1);
            }
        }
    }

    private void AddIntegers(ReadOnlySpan<int> row)
    {
        var invalid = channel.InvalidRaw ?? long.MaxValue;
        var (min, max, total, valid) = (int.MaxValue, int.MinValue, 0L, 0);
        foreach (var raw in row)
        {
            if (raw != invalid)
            {
                (min, max) = (Math.Min(min, raw), Math.Max(max, raw));
                total += raw;
                valid++;
            }
        }

        if (valid > 0)
        {
            Include(min, max, total, valid);
        }
    }

    private void Include(double min, double max, double total, int count)
    {
        RawMin = Math.Min(RawMin, min);
        RawMax = Math.Max(RawMax, max);
        sum += total;
        ValidSamples += count;
    }
}
