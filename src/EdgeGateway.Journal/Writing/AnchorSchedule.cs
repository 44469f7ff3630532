using EdgeGateway.Journal.Clocks;

namespace EdgeGateway.Journal.Writing;

/// <summary>Decides when the timeline is tied to the clocks: at the start, every minute, and when the wall clock changes.</summary>
internal sealed class AnchorSchedule(IGatewayClock clock)
{
    private const double IntervalSeconds = 60;
    private const double JumpSeconds = 0.5;

    private (double Timeline, double Boot)? promptest;
    private ClockAnchor? last;
    private bool hasBegun;

    /// <summary>Samples arrive late but never early, so the arrival with the least lag ties the clocks best.</summary>
    public void Observe(double timelineSeconds, double arrivedAt)
    {
        if (promptest is not var (timeline, boot) || arrivedAt - timelineSeconds < boot - timeline)
        {
            promptest = (timelineSeconds, arrivedAt);
        }
    }

    /// <summary>Asks for a new tie, as after a gap of uncertain length.</summary>
    public void Restart() => (promptest, last) = (null, null);

    public ClockAnchor? TakeDue()
    {
        var now = clock.Read();
        var isChanged = last is not null && (now.Quality != last.Quality || Math.Abs((now.Utc - last.UtcAt(now.BootSeconds)).TotalSeconds) > JumpSeconds);
        var isDue = last is null || now.BootSeconds - last.BootSeconds >= IntervalSeconds;
        var isFirst = !hasBegun;
        hasBegun = true;
        if (promptest is var (timeline, boot) && (isDue || isChanged))
        {
            (promptest, last) = (null, now);
            return now with { BootSeconds = boot, Utc = now.UtcAt(boot), TimelineSeconds = timeline };
        }

        // Even a run without samples names its boot, so that the next one can tell a crash from a power cut.
        return isChanged ? last = now : isFirst ? now : null;
    }
}
