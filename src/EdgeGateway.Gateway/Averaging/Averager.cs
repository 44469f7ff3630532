using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Sharing;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Averaging;

/// <summary>Cuts segments around a workspace's markers and averages them. One thread feeds it, and any may look.</summary>
internal sealed class Averager : ISignalConsumer
{
    public const int MaxGroups = 16;

    private const int MaxSumValues = 2_000_000, MaxHistoryValues = 8_000_000, MaxWaitingEvents = 100_000;

    /// <summary>A segment is judged this long after its end, as a Bad Interval is marked in hindsight.</summary>
    private const double SettlingSeconds = 1;

    /// <summary>How long after its segment's end a marker can still come.</summary>
    private const double LatenessSeconds = 4;

    private readonly Lock gate = new();
    private readonly int stream;
    private readonly StreamLayout layout;
    private readonly Func<bool> isDisturbed;
    private readonly AveragedChannel[] channels;
    private readonly GroupSum[] groups;
    private readonly StreamFilter filter;
    private readonly SignalHistory history;
    private readonly int historyLength;
    private readonly int settling;
    private readonly double[] segment;
    private readonly PriorityQueue<(GroupSum Group, long Marker), long> waiting = new();
    private readonly List<(long From, long To, string? Channel)> spoiled = [];

    /// <param name="isDisturbed">Whether the amplifier now delivers something other than the electrodes' own signal.</param>
    /// <exception cref="UserException">The groups pass a limit.</exception>
    public Averager(IReadOnlyList<StreamLayout> streams, Workspace workspace, Func<bool> isDisturbed)
    {
        (stream, this.isDisturbed) = (MainStream.Of(streams), isDisturbed);
        layout = streams[stream];
        filter = new(layout, (workspace.SegmentFilters ?? new()).AsSettings(), stream);
        var measured = filter.Layout.Channels.Index().Where(channel => channel.Item.Kind != ChannelKind.Status).ToList();
        channels = [.. measured.Select(channel => new AveragedChannel(channel.Item.Name, channel.Item.Unit))];
        groups = workspace.Groups.Count <= MaxGroups
            ? [.. workspace.Groups.Select(group => new GroupSum(group, layout.RateHz, channels))]
            : throw new UserException($"A workspace has at most {MaxGroups} groups.");
        var (longest, width) = (groups.Max(group => group.Points), Math.Max(1, channels.Length));
        settling = (int)Math.Max(1, layout.PositionAt(SettlingSeconds));
        var length = longest + Math.Max(2 * settling, layout.PositionAt(LatenessSeconds));
        if (groups.Sum(group => (long)group.Points) * width > MaxSumValues || length * width > MaxHistoryValues)
        {
            throw new UserException($"The groups need too much memory at {channels.Length} channels and {layout.RateHz} Hz. Shorten them, or switch channels off.");
        }

        (historyLength, history, segment) = ((int)length, new([.. measured.Select(channel => channel.Index)], (int)length), new double[longest * channels.Length]);
    }

    /// <summary>The markers that were dealt with. The averages change only with it.</summary>
    public long Judged { get; private set; }

    public Averages Snapshot()
    {
        lock (gate)
        {
            return new(Averages.CurrentVersion, layout.RateHz, channels, [.. groups.Select(group => group.Snapshot())]);
        }
    }

    public void Add(SignalItem item, double at = 0)
    {
        switch (item)
        {
            case SampleBlock block when block.Stream == stream:
                Take(filter.Process(block));
                break;
            case Gap gap when gap.Stream == stream:
                JudgeUpTo(Math.Min(history.End, gap.End() - settling));
                history.SkipTo(gap.End());
                if (gap.Length == 0)
                {
                    // The signal breaks off here, though for nobody knows how long.
                    Spoil(gap.Position - 1, gap.Position + 1, null);
                }

                break;
            case Marker { Type: Marker.BadInterval } bad:
                var from = layout.PositionAt(bad.OnsetSeconds);
                Spoil(from, from + Math.Max(1, layout.PositionAt(bad.DurationSeconds)), bad.Channel);
                break;
            case Marker marker when waiting.Count < MaxWaitingEvents:
                var position = layout.PositionAt(marker.OnsetSeconds);
                foreach (var group in groups.Where(group => group.Wants(marker)))
                {
                    waiting.Enqueue((group, position), position + group.From + group.Points);
                }

                break;
        }
    }

    /// <summary>Judges the segments that are whole. The averages can still be read.</summary>
    public void Dispose() => JudgeUpTo(history.End);

    private void Take(SampleBlock block)
    {
        if (isDisturbed())
        {
            // Its Bad Interval would come too late, as a check can last for a minute.
            Spoil(block.Position, block.End, null);
        }

        history.SkipTo(block.Position);
        for (var done = 0; done < block.Count; done += settling)
        {
            history.Add(block, done, Math.Min(settling, block.Count - done));
            JudgeUpTo(history.End - settling);
        }
    }

    private void Spoil(long from, long to, string? channel)
    {
        spoiled.RemoveAll(stretch => stretch.To < history.End - historyLength);
        if (spoiled is [.., var last] && last.To == from && last.Channel == channel)
        {
            spoiled[^1] = (last.From, to, channel);
        }
        else if (spoiled.Count < MaxWaitingEvents)
        {
            spoiled.Add((from, to, channel));
        }
    }

    private void JudgeUpTo(long position)
    {
        while (waiting.TryPeek(out var due, out var end) && end <= position)
        {
            waiting.Dequeue();
            if (!due.Group.IsFull)
            {
                lock (gate)
                {
                    due.Group.Count(Judge(due.Group, due.Marker));
                    Judged++;
                }
            }
        }
    }

    private Verdict Judge(GroupSum group, long marker)
    {
        var from = marker + group.From;
        var values = segment.AsSpan(0, group.Points * channels.Length);
        return !group.TryBegin(marker) ? Verdict.Overlap
            : !history.TryRead(from, group.Points, values) ? Verdict.Gap
            : spoiled.Exists(stretch => stretch.From < from + group.Points && stretch.To > from && !group.Skips(stretch.Channel)) ? Verdict.BadInterval
            : group.Offer(values);
    }
}
