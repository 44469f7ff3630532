namespace EdgeGateway.Signals;

/// <summary>What one pass over a recording finds: everything but the samples themselves.</summary>
internal sealed class Survey
{
    /// <summary>Markers, gaps and impedance checks are held in memory, so their number is limited.</summary>
    public const int MaxEvents = 5_000_000;

    private readonly ChannelStatistics[][] statistics;
    private readonly long[] ends;

    private Survey(RecordingHeader header)
    {
        Header = header;
        statistics = [.. header.Streams.Select(stream => stream.Channels.Select(channel => new ChannelStatistics(channel)).ToArray())];
        ends = new long[header.Streams.Count];
    }

    public RecordingHeader Header { get; }

    /// <summary>By onset; markers at the same time keep the source's order.</summary>
    public IReadOnlyList<Marker> Markers { get; private set; } = [];

    public List<Gap> Gaps { get; } = [];

    public List<ImpedanceCheck> Impedances { get; } = [];

    public int AttachmentCount { get; private set; }

    public double DurationSeconds => ends.Select((end, stream) => Header.Streams[stream].SecondsAt(end)).DefaultIfEmpty().Max();

    public static Survey Of(ISignalSource source, CancellationToken cancellation)
    {
        var survey = new Survey(source.Header);
        var markers = new List<Marker>();
        foreach (var item in source.Read(cancellation))
        {
            switch (item)
            {
                case SampleBlock block:
                    survey.Add(block);
                    break;
                case Gap gap:
                    survey.Gaps.Add(gap);
                    survey.ends[gap.Stream] = gap.End();
                    break;
                case Marker marker:
                    markers.Add(marker);
                    break;
                case AttachmentPart { Offset: 0 }:
                    survey.AttachmentCount++;
                    break;
                case ImpedanceCheck check:
                    survey.Impedances.Add(check);
                    break;
            }

            if (markers.Count + survey.Gaps.Count + survey.Impedances.Count > MaxEvents)
            {
                throw new InvalidDataException($"The recording has more than {MaxEvents} markers, gaps and impedance checks.");
            }
        }

        survey.Markers = [.. markers.OrderBy(marker => marker.OnsetSeconds)];
        return survey;
    }

    /// <summary>The position after the stream's last block or gap.</summary>
    public long End(int stream) => ends[stream];

    public ChannelStatistics Statistics(ChannelAddress channel) => statistics[channel.Stream][channel.Index];

    private void Add(SampleBlock block)
    {
        ends[block.Stream] = block.End;
        for (var channel = 0; channel < block.Layout.Channels.Count; channel++)
        {
            statistics[block.Stream][channel].Add(block, channel);
        }
    }
}
