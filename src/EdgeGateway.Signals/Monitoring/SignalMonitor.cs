using EdgeGateway.Signals.Filters;

namespace EdgeGateway.Signals.Monitoring;

/// <summary>Derives a filtered, low-rate preview and each channel's quality from one stream. One thread at a time may use it.</summary>
internal sealed class SignalMonitor
{
    /// <summary>Of a preview that nobody takes, only the newest seconds are kept.</summary>
    public const int HeldSeconds = 5;

    private const int ChunkFrames = 64;

    private readonly StreamLayout layout;
    private readonly (int Index, Channel Channel, ChannelQuality Quality)[] watched;
    private readonly BiquadCascade filters;
    private readonly Decimator decimator;
    private readonly MainsMeter mains;
    private readonly double[] frames;
    private readonly double[] squares;
    private readonly float[,] preview;
    private long nextPosition;
    private long pendingSamples;
    private long pendingPreview;

    public SignalMonitor(StreamLayout layout, MonitorSettings settings)
    {
        settings.Validated();
        this.layout = layout;
        watched =
        [
            .. layout.Channels.Select(channel => channel.InMicrovolts()).Index()
                .Where(entry => entry.Item.Kind != ChannelKind.Status)
                .Select(entry => (entry.Index, entry.Item, new ChannelQuality(entry.Item))),
        ];
        filters = new([.. watched.Select(entry => settings.FiltersFor(entry.Channel.Name, layout.RateHz)).DefaultIfEmpty([])]);
        decimator = new(Math.Max(1, watched.Length), Math.Max(1, (int)Math.Round(layout.RateHz / settings.PreviewRateHz)));
        mains = new(filters.Stride, settings.MainsHz, layout.RateHz);
        frames = new double[ChunkFrames * filters.Stride];
        squares = new double[watched.Length];
        preview = new float[watched.Length, (int)Math.Ceiling(HeldSeconds * PreviewRateHz)];
    }

    private double PreviewRateHz => layout.RateHz / decimator.Factor;

    private int PreviewCapacity => preview.GetLength(1);

    /// <summary>Allocates nothing. A jump in position restarts the filters and the preview, which has no holes.</summary>
    public void Add(SampleBlock block)
    {
        if (block.Position != nextPosition)
        {
            filters.Restart();
            decimator.Restart();
            mains.Restart();
            pendingPreview = 0;
        }

        for (var start = 0; start < block.Count; start += ChunkFrames)
        {
            var chunk = frames.AsSpan(0, Math.Min(ChunkFrames, block.Count - start) * filters.Stride);
            Load(block, start, chunk);
            mains.Add(chunk);
            filters.Process(chunk);
            AddSquares(chunk);
            AddPreview(decimator.Process(chunk, block.Position + start));
        }

        nextPosition = block.End;
        pendingSamples += block.Count;
    }

    /// <summary>What came since the last report, or null while that is less than a second of signal.</summary>
    public MonitorReport? TakeReport()
    {
        if (pendingSamples < layout.RateHz)
        {
            return null;
        }

        var length = (int)Math.Min(pendingPreview, PreviewCapacity);
        var channels = new ChannelReport[watched.Length];
        for (var lane = 0; lane < watched.Length; lane++)
        {
            var (_, channel, quality) = watched[lane];
            var trace = new float[length];
            for (var i = 0; i < length; i++)
            {
                trace[i] = preview[lane, (pendingPreview - length + i) % PreviewCapacity];
            }

            channels[lane] = new(channel.Name, channel.Unit, trace, Math.Sqrt(squares[lane] / pendingSamples), mains.Rms(lane), quality.Flat, quality.Railed);
            quality.Clear();
        }

        Array.Clear(squares);
        pendingSamples = pendingPreview = 0;
        var previewEnd = (nextPosition + decimator.Factor - 1) / decimator.Factor;
        return new(layout.SecondsAt((previewEnd - length) * decimator.Factor), PreviewRateHz, channels);
    }

    private void Load(SampleBlock block, int start, Span<double> chunk)
    {
        var (stride, integers) = (filters.Stride, layout.SampleType == SampleType.Integer);
        for (var lane = 0; lane < watched.Length; lane++)
        {
            var (index, channel, quality) = watched[lane];
            var invalid = integers && channel.InvalidRaw is { } code ? code : double.NaN;
            var row = block.Row(index);
            for (int i = start, at = lane; at < chunk.Length; i++, at += stride)
            {
                var raw = integers ? row[i] : block.Raw(index, i);
                quality.Add(chunk[at] = raw == invalid ? double.NaN : channel.ToPhysical(raw));
            }
        }
    }

    private void AddSquares(ReadOnlySpan<double> chunk)
    {
        for (; !chunk.IsEmpty; chunk = chunk[filters.Stride..])
        {
            for (var lane = 0; lane < squares.Length; lane++)
            {
                squares[lane] += chunk[lane] * chunk[lane];
            }
        }
    }

    private void AddPreview(ReadOnlySpan<double> kept)
    {
        for (; !kept.IsEmpty; kept = kept[filters.Stride..])
        {
            var slot = pendingPreview++ % PreviewCapacity;
            for (var lane = 0; lane < watched.Length; lane++)
            {
                preview[lane, slot] = (float)Math.Clamp(kept[lane], float.MinValue, float.MaxValue);
            }
        }
    }
}
