using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Recording;

/// <summary>
/// One run's share of an acquisition, counted from 0 and queued for the recorder. The next window is opened in advance
/// where this one ends, so that no sample falls between two recordings.
/// </summary>
internal sealed class RecordingWindow : ISignalListener, IDisposable
{
    private const int LiveQueueBytes = 64 << 20;
    private const int FullSpeedQueueBytes = 2 << 20;

    /// <summary>A pause is listed in parts, so that the timeline moves on meanwhile.</summary>
    private const double PauseListingSeconds = 10;

    private readonly IGatewayClock clock;
    private readonly IReadOnlyList<StreamLayout> layouts;
    private readonly CancellationTokenSource abandoned = new();
    private readonly (long From, long To)[] spans;
    private readonly Gap?[] pauses;
    private readonly SampleBlock[] pieces;
    private readonly HashSet<int> unfinished;
    private RecordingWindow? before;
    private volatile bool isFull;
    private volatile bool isClosed;

    /// <param name="lengths">In samples, by stream; null for no end.</param>
    private RecordingWindow(Acquisition acquisition, IGatewayClock clock, double from, IEnumerable<long> starts, Func<StreamLayout, long?> lengths)
    {
        (Acquisition, this.clock, layouts, FromSeconds) = (acquisition, clock, acquisition.Header.Streams, from);
        Queue = new(acquisition.Header, acquisition.Rig.IsFullSpeed, acquisition.Rig.IsFullSpeed ? FullSpeedQueueBytes : LiveQueueBytes);
        spans = [.. layouts.Zip(starts, (layout, start) => (start, start + lengths(layout) ?? long.MaxValue))];
        ToSeconds = spans is [(_, < long.MaxValue and var end), ..] ? layouts[0].SecondsAt(end) : null;
        (pauses, pieces, unfinished) = (new Gap?[layouts.Count], [.. layouts.Select((layout, stream) => new SampleBlock(stream, layout))], [.. Enumerable.Range(0, layouts.Count)]);
    }

    public Acquisition Acquisition { get; }

    public ItemQueue Queue { get; }

    /// <summary>On the acquisition's timeline.</summary>
    public double FromSeconds { get; }

    public double? ToSeconds { get; }

    /// <summary>Samples become a gap meanwhile, also after a split. Everyone else still hears them.</summary>
    public bool IsPaused { get => Acquisition.IsPaused; set => Acquisition.IsPaused = value; }

    /// <summary>It has had all of its samples.</summary>
    public bool IsFull { get => isFull; private set => isFull = value; }

    /// <summary>From the next sample on, with the impedances that were last measured.</summary>
    public static RecordingWindow Open(Acquisition acquisition, IGatewayClock clock, double originSeconds, double? plannedSeconds) => acquisition.Listen(() =>
    {
        // A whole second lies on every stream's grid.
        var from = acquisition.Header.Streams.Count > 1 ? Math.Ceiling(acquisition.Seconds) : acquisition.Seconds;
        var starts = acquisition.Header.Streams.Select(layout => layout.PositionAt(from));
        var window = new RecordingWindow(acquisition, clock, from, starts, layout => Samples(layout, plannedSeconds) - layout.PositionAt(originSeconds));
        if (acquisition.LastImpedance is { } check)
        {
            window.Add(check with { OnsetSeconds = from });
        }

        return window;
    });

    /// <summary>Call before the acquisition has reached this window's end.</summary>
    public RecordingWindow OpenNext(double? seconds) =>
        Acquisition.Listen(() => new RecordingWindow(Acquisition, clock, ToSeconds!.Value, spans.Select(span => span.To), layout => Samples(layout, seconds)) { before = this });

    public void Add(SignalItem item)
    {
        // Markers may follow their samples, so a full window stays open until later samples come.
        if (IsFull && item is SampleBlock or Gap)
        {
            Close();
        }

        if (isClosed || abandoned.IsCancellationRequested)
        {
            return;
        }

        switch (item)
        {
            case SampleBlock block:
                Take(block.Stream, block.Position, block.End, block);
                break;
            case Gap gap:
                Take(gap.Stream, gap.Position, gap.End(), gap);
                break;
            case Marker marker when Holds(marker.OnsetSeconds, marker.DurationSeconds):
                var early = Math.Max(0, FromSeconds - marker.OnsetSeconds);
                Enqueue(early == 0 || FromSeconds == 0 ? marker with { OnsetSeconds = marker.OnsetSeconds - FromSeconds } : marker with { OnsetSeconds = 0, DurationSeconds = Math.Max(0, marker.DurationSeconds - early) });
                break;
            case ImpedanceCheck check when Holds(check.OnsetSeconds, 0):
                Enqueue(check with { OnsetSeconds = Math.Max(0, check.OnsetSeconds - FromSeconds) });
                break;
            case AttachmentPart part when before is not { isClosed: false }:
                Enqueue(part with { File = part.File with { OnsetSeconds = part.File.OnsetSeconds - FromSeconds } });
                break;
        }
    }

    public void Close()
    {
        for (var stream = 0; stream < pauses.Length; stream++)
        {
            ListPause(stream);
        }

        isClosed = true;
        Queue.Complete(clock.BootSeconds);
    }

    /// <summary>For a full window whose source has fallen silent. Any thread may call it.</summary>
    public void CloseNow()
    {
        Acquisition.Dismiss(this);
        Close();
    }

    public void Dispose()
    {
        abandoned.Cancel();
        Acquisition.Dismiss(this);
        before = null;
    }

    private static long? Samples(StreamLayout layout, double? seconds) => seconds is { } length ? layout.PositionAt(length) : null;

    private static long? Shortened(long? bound, long by) => bound is { } length ? Math.Max(0, length - by) : null;

    /// <summary>An event that comes too late for the window before is kept at this one's start. What a file dates outside its signal stays too.</summary>
    private bool Holds(double onset, double duration) =>
        !(onset >= ToSeconds) && (onset >= FromSeconds || onset + duration > FromSeconds || before is { isClosed: true } || FromSeconds == 0);

    private void Take(int stream, long position, long end, SignalItem item)
    {
        var (from, to) = spans[stream];
        var (first, last) = (Math.Max(position, from), Math.Min(end, to));
        if (first < last || (position == end && first == last))
        {
            if (item is Gap gap)
            {
                ListPause(stream);
                var cut = gap.Length - (last - first);
                Enqueue(gap with { Position = first - from, Length = last - first, MinLength = Shortened(gap.MinLength, cut), MaxLength = Shortened(gap.MaxLength, cut) });
            }
            else
            {
                TakeSamples((SampleBlock)item, (int)(first - position), (int)(last - first));
            }
        }

        IsFull = end >= to && unfinished.Remove(stream) && unfinished.Count == 0;
    }

    private void TakeSamples(SampleBlock block, int start, int count)
    {
        var (stream, position) = (block.Stream, block.Position + start - spans[block.Stream].From);
        if (!IsPaused)
        {
            ListPause(stream);
            var piece = position == block.Position && count == block.Count ? block : pieces[stream].CopyFrom(block, start, count);
            piece.Position = position;
            Enqueue(piece);
            return;
        }

        var pause = pauses[stream] ?? new(stream, position, 0, GapCause.Pause);
        pauses[stream] = pause with { Length = pause.Length + count };
        if (layouts[stream].SecondsAt(pause.Length + count) >= PauseListingSeconds)
        {
            ListPause(stream);
        }
    }

    private void ListPause(int stream)
    {
        if (pauses[stream] is { } pause)
        {
            Enqueue(pause);
            pauses[stream] = null;
        }
    }

    private void Enqueue(SignalItem item) => Queue.Add(item, clock.BootSeconds, abandoned.Token);
}
