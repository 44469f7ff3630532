using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Live;

/// <summary>Lays what a device's drivers say out on one timeline, across their connections. It reads no clock, and belongs to one thread.</summary>
internal sealed class DeviceTimeline(StreamLayout layout, TimelineOrigin origin)
{
    /// <summary>An outage is listed as it goes on, so that a recording reaches its end without the device.</summary>
    private const double FirstListingSeconds = 5, LongestListingSeconds = 60;
    private const double RecentSeconds = 2;

    private readonly Queue<SignalItem> ready = [];
    private readonly Stack<SampleBlock> spare = [];

    /// <summary>The promptest arrival of the last seconds, and the one that will follow it. They hold even where a device's rate is far off.</summary>
    private ClockLine? recent;
    private (double Seconds, double At) next;
    private double nextSince;
    private double lastArrival;
    private string? breakCause;
    private double listedSeconds;
    private Doubt? doubt;

    /// <summary>Whether whole turns of the counter are missing too shows only when the next samples come.</summary>
    private Gap? skipped;
    private SampleBlock? lent;

    public DeviceTraits Traits { get; set; } = new("");

    public SampleClock Clock { get; } = new();

    /// <summary>The slot after all that was laid out.</summary>
    public long Position { get; private set; }

    /// <summary>The same, with the samples that are in doubt.</summary>
    public long Reached => Position + (doubt?.Length ?? 0) + (skipped?.Length ?? 0);

    /// <summary>No sample has come since the last break.</summary>
    public bool IsInterrupted => breakCause is not null && doubt is not { HasSamples: true };

    /// <summary>A block is valid until the next call.</summary>
    public SignalItem? Take()
    {
        if (lent is not null)
        {
            spare.Push(lent);
        }

        lent = ready.TryDequeue(out var item) ? item as SampleBlock : null;
        return item;
    }

    public void Add(SampleBlock block, double arrivedAt)
    {
        if (block.Count == 0)
        {
            return;
        }

        var copy = (spare.TryPop(out var free) ? free : new(0, layout)).CopyFrom(block, 0, block.Count);
        if (recent is null)
        {
            Begin(arrivedAt - layout.SecondsAt(block.Count - 1));
        }
        else if (doubt is null && IsSuspicious(arrivedAt - lastArrival - layout.SecondsAt(block.Count)))
        {
            doubt = new(layout, Traits, breakCause: null);
        }

        lastArrival = arrivedAt;
        PassSkipped();
        if (doubt is null)
        {
            Lay(copy, arrivedAt);
            return;
        }

        doubt.Hold(copy, arrivedAt, recent!.SecondsAt(arrivedAt) - layout.SecondsAt(Reached + block.Count - 1));
        if (doubt.IsSettled(arrivedAt))
        {
            Settle();
        }
    }

    public void Skip(long count, string cause)
    {
        if (count > 0 && recent is not null)
        {
            PassSkipped();
            skipped = new(0, 0, count, cause);
        }
    }

    public void Lose(Gap gap)
    {
        if (recent is not null)
        {
            // Held until the next samples come, which then start the clock anew.
            doubt ??= new(layout, Traits, breakCause: null);
            Add(gap);
        }
    }

    public void Break(string cause)
    {
        if (IsInterrupted)
        {
            return;
        }

        Settle();
        (breakCause, doubt) = (cause, recent is null ? null : new(layout, Traits, cause));
    }

    /// <summary>Takes a marker or impedance check whose onset counts from the next sample.</summary>
    public void Add(SignalItem item)
    {
        PassSkipped();

        // No sample will come soon to place an impedance check, which the clock does well enough.
        if (doubt is null || (item is ImpedanceCheck && !doubt.HasSamples))
        {
            Lay(item, 0);
        }
        else
        {
            doubt.Hold(item);
        }
    }

    /// <summary>Call several times a second, also while the device is away.</summary>
    public void Tick(double now)
    {
        if (doubt?.IsSettled(now) == true)
        {
            Settle();
        }
        else if (IsInterrupted && OverdueSeconds(now) - Traits.LatenessSeconds >= Math.Clamp(listedSeconds, FirstListingSeconds, LongestListingSeconds))
        {
            ListOutage(now - Traits.LatenessSeconds - 1);
        }
    }

    /// <summary>Lays out all that is held, and an outage that still lasts.</summary>
    public void Finish(double now)
    {
        if (IsInterrupted)
        {
            ListOutage(now);
        }

        Settle();
    }

    /// <summary>How far the timeline has fallen behind the clock.</summary>
    public double OverdueSeconds(double now) => Math.Max(0, (recent?.SecondsAt(now) ?? now - origin.Zero ?? 0) - layout.SecondsAt(Position));

    private bool IsSuspicious(double silentSeconds) =>
        silentSeconds > (Traits.CounterPeriod is { } period ? layout.SecondsAt(period) / 2 : Traits.LatenessSeconds);

    private void Begin(double firstSampleAt)
    {
        if (layout.PositionAt(firstSampleAt - origin.Claim(firstSampleAt)) - Position is > 0 and var late)
        {
            Lay(new Gap(0, 0, late, breakCause ?? GapCause.DeviceStarting).BoundedBy(Traits.LatenessSeconds, layout), 0);
        }

        (breakCause, listedSeconds) = (null, 0);
    }

    private void ListOutage(double until)
    {
        if (layout.PositionAt(OverdueSeconds(until)) is > 0 and var length)
        {
            // The doubt about the outage's length goes to its last part.
            ready.Enqueue(new Gap(0, Position, length, breakCause!).BoundedBy(0, layout));
            (Position, listedSeconds) = (Position + length, listedSeconds + layout.SecondsAt(length));
        }
    }

    private void PassSkipped()
    {
        if (skipped is { } gap)
        {
            skipped = null;
            Add(gap);
        }
    }

    private void Settle()
    {
        PassSkipped();
        if (doubt is { HasSamples: true })
        {
            doubt.Settle(listedSeconds);
            (breakCause, listedSeconds) = (null, 0);
        }

        doubt?.Held.ForEach(held => Lay(held.Item, held.ArrivedAt));
        doubt = null;
    }

    private void Lay(SignalItem item, double arrivedAt)
    {
        switch (item)
        {
            case SampleBlock block:
                block.Position = Position;
                Position = block.End;
                Observe(layout.SecondsAt(Position - 1), arrivedAt);
                ready.Enqueue(block);
                break;
            case Gap gap:
                ready.Enqueue(gap with { Position = Position });
                Position += gap.Length;
                if (gap.Accuracy != GapAccuracy.Exact)
                {
                    Clock.Restart();
                    recent = null;
                }

                break;
            case Marker marker:
                ready.Enqueue(marker with { OnsetSeconds = Math.Max(0, layout.SecondsAt(Position + layout.PositionAt(marker.OnsetSeconds))) });
                break;
            case ImpedanceCheck check:
                ready.Enqueue(check with { OnsetSeconds = check.OnsetSeconds + layout.SecondsAt(Position) });
                break;
        }
    }

    private void Observe(double seconds, double arrivedAt)
    {
        Clock.Observe(seconds, arrivedAt);
        if (recent is null || arrivedAt - seconds < next.At - next.Seconds)
        {
            next = (seconds, arrivedAt);
        }

        if (recent is null || arrivedAt - nextSince >= RecentSeconds || recent.SecondsAt(arrivedAt) < seconds)
        {
            recent = new(next.Seconds, next.At, Clock.Line!.Pace);
            (next, nextSince) = ((seconds, arrivedAt), arrivedAt);
        }
    }
}
