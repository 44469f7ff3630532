using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Bids;

/// <summary>
/// A recording with channel names that are unique and read the same in a header and in a table. It notes the events of
/// the first pass that a writer makes, which saves decoding the recording once more for them.
/// </summary>
internal sealed class BidsSignal : IStoredRecording
{
    private readonly IStoredRecording recording;
    private readonly Dictionary<string, string> names = [];
    private bool isNoted;

    public BidsSignal(IStoredRecording recording)
    {
        this.recording = recording;
        var taken = new HashSet<string>();
        Channel Rename(Channel channel)
        {
            var plain = TsvTable.OneLine(channel.Name).Replace('"', '_').Replace('\\', '_');
            plain = TsvTable.Cell(plain) == plain && plain != TsvTable.Missing ? plain : $"_{plain}";
            var name = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? plain : $"{plain}_{n}").First(taken.Add);
            names.TryAdd(channel.Name, name);
            Renamed.AddRange(name == channel.Name ? [] : [channel]);
            return channel with { Name = name };
        }

        Header = recording.Header with { Streams = [.. recording.Header.Streams.Select(stream => stream with { Channels = [.. stream.Channels.Select(Rename)] })] };
    }

    public RecordingHeader Header { get; }

    /// <summary>With the names that they had.</summary>
    public List<Channel> Renamed { get; } = [];

    public List<Marker> Markers { get; } = [];

    public List<Gap> Gaps { get; } = [];

    public double DurationSeconds => recording.DurationSeconds;

    public IReadOnlyList<string> Warnings => recording.Warnings;

    public IEnumerable<SignalItem> Read(CancellationToken cancellation)
    {
        var isFirst = !isNoted;
        isNoted = true;
        foreach (var original in recording.Read(cancellation))
        {
            var item = original is Marker { Channel: { } channel } named ? named with { Channel = names.GetValueOrDefault(channel, channel) } : original;
            if (isFirst && item is Marker marker)
            {
                Markers.Add(marker);
            }
            else if (isFirst && item is Gap { Length: > 0 } gap)
            {
                Gaps.Add(gap);
            }

            yield return item;
        }
    }

    public void Dispose()
    {
    }
}
