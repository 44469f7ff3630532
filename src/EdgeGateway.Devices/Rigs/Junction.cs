using System.Globalization;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rigs;

/// <summary>Where the threads of a rig's sources and triggers meet. Items leave it one at a time, on the first source's timeline.</summary>
internal sealed class Junction(IReadOnlyList<RigMember> members, RecordingHeader header, TimelineOrigin origin)
{
    /// <summary>A dead source is listed in parts, so that the timeline moves on meanwhile.</summary>
    private const double ListingSeconds = 10;
    private const int MaxEarlyMarkers = 10_000;

    private readonly Lock gate = new();
    private readonly long[] ends = new long[header.Streams.Count];
    private readonly List<TimedMarker> early = [];
    private Action<SignalItem>? deliver;
    private IChannelTrigger[] watchers = [];
    private bool isClosed;

    public void Open(Action<SignalItem> outlet, IEnumerable<IChannelTrigger> triggers)
    {
        lock (gate)
        {
            (deliver, watchers) = (outlet, [.. triggers]);
        }
    }

    public void Close()
    {
        lock (gate)
        {
            // No sample ever came to place these.
            early.ForEach(marker => deliver?.Invoke(new Marker(0, marker.DurationSeconds, marker.Type, marker.Description)));
            (deliver, isClosed) = (null, true);
        }
    }

    /// <summary>Where a moment of the monotonic clock lies on the timeline; null before the first sample.</summary>
    public double? SecondsAt(double at) => members[0].Clock.Line?.SecondsAt(at) ?? at - origin.Zero;

    public void Pass(SignalItem item)
    {
        lock (gate)
        {
            if (item is SampleBlock block)
            {
                PassSamples(block);
                return;
            }

            if (item is Gap gap)
            {
                ends[gap.Stream] = gap.End();
            }

            deliver?.Invoke(item);
        }
    }

    public bool Mark(TimedMarker marker)
    {
        lock (gate)
        {
            if (deliver is not null && SecondsAt(marker.At) is { } seconds)
            {
                var lead = header.Streams[0];
                deliver(new Marker(Math.Max(0, lead.SecondsAt(lead.PositionAt(seconds))), marker.DurationSeconds, marker.Type, marker.Description));
                return true;
            }

            if (isClosed || early.Count >= MaxEarlyMarkers)
            {
                return false;
            }

            early.Add(marker);
            return true;
        }
    }

    /// <summary>Samples are never dropped or invented to hold a second crystal in step, so markers say how far it has come.</summary>
    public void MarkDrift(double now)
    {
        foreach (var member in members.Skip(1))
        {
            if (members[0].Clock.Line is { } lead && member.Clock.Line is { } own)
            {
                var (ahead, ppm) = (1e3 * (own.SecondsAt(now) - lead.SecondsAt(now)), 1e6 * ((lead.Pace / own.Pace) - 1));
                Mark(new(now, Marker.Sync, string.Create(CultureInfo.InvariantCulture, $"{member.Name} {ahead:+0.0;-0.0} ms {ppm:+0.0;-0.0} ppm")));
            }
        }
    }

    /// <summary>Keeps the streams of a source that has ended level with the others.</summary>
    public void Fill(RigMember ended, bool isFinal)
    {
        lock (gate)
        {
            var reached = header.Streams.Select((layout, stream) => layout.SecondsAt(ends[stream])).DefaultIfEmpty().Max();
            foreach (var (stream, layout) in header.Streams.Index().Skip(ended.FirstStream).Take(ended.Streams.Count))
            {
                if (layout.PositionAt(reached) - ends[stream] is > 0 and var missing && (isFinal || layout.SecondsAt(missing) >= ListingSeconds))
                {
                    Pass(new Gap(stream, ends[stream], missing, GapCause.DeviceStopped));
                }
            }
        }
    }

    private void PassSamples(SampleBlock block)
    {
        ends[block.Stream] = block.End;
        if (early.Count > 0)
        {
            var waiting = early.ToArray();
            early.Clear();
            Array.ForEach(waiting, marker => Mark(marker));
        }

        foreach (var watcher in watchers)
        {
            watcher.Watch(block, deliver!);
        }

        deliver!(block);
    }
}
