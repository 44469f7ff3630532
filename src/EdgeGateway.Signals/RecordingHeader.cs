namespace EdgeGateway.Signals;

/// <summary>What is known before the first sample. It never holds a patient's name.</summary>
internal sealed record RecordingHeader(IReadOnlyList<StreamLayout> Streams)
{
    public const int MaxStreams = 1024;
    public const int MaxChannels = 4096;
    public const double MinRateHz = 1e-6;
    public const double MaxRateHz = 1e7;

    /// <summary>The wall time of second 0, where the source knows one.</summary>
    public StartTime? Start { get; init; }

    /// <summary>The device or file format that the samples came from.</summary>
    public string? Source { get; init; }

    /// <summary>The archive's order that this recording fulfils.</summary>
    public string? OrderId { get; init; }

    /// <summary>Further facts about the set-up, by name, such as a measured trigger delay.</summary>
    public IReadOnlyDictionary<string, string>? Properties { get; init; }

    public IReadOnlyList<ChannelAddress> ChannelsInOrder() =>
    [
        .. Streams
            .SelectMany((layout, stream) => layout.Channels.Select((channel, index) => new ChannelAddress(stream, index, channel)))
            .OrderBy(address => address.Channel.Order),
    ];

    /// <summary>Where a block or a gap ends on the timeline; null for other items.</summary>
    public double? SecondsReachedBy(SignalItem item) => item switch
    {
        SampleBlock block => block.Layout.SecondsAt(block.End),
        Gap gap => Streams[gap.Stream].SecondsAt(gap.End()),
        _ => null,
    };

    /// <summary>Refuses a header beyond the limits, before anything is allocated on its word.</summary>
    public RecordingHeader Validated()
    {
        if (Streams.Count > MaxStreams || Streams.Sum(stream => (long)stream.Channels.Count) > MaxChannels)
        {
            throw new InvalidDataException($"A recording may have at most {MaxChannels} channels in {MaxStreams} streams.");
        }

        foreach (var stream in Streams)
        {
            if (stream.RateHz is not (>= MinRateHz and <= MaxRateHz))
            {
                throw new InvalidDataException($"A sampling rate of {stream.RateHz} Hz is outside {MinRateHz} to {MaxRateHz} Hz.");
            }

            if (stream.Channels.Count == 0)
            {
                throw new InvalidDataException("A stream has no channels.");
            }

            if (stream.Channels.FirstOrDefault(channel => !double.IsFinite(channel.Scale) || !double.IsFinite(channel.Offset)) is { } unscaled)
            {
                throw new InvalidDataException($"The scale of channel '{unscaled.Name}' is not a finite number.");
            }
        }

        return this;
    }
}

internal readonly record struct ChannelAddress(int Stream, int Index, Channel Channel);
