using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Clocks;

/// <summary>One moment by up to three clocks: the boot clock, which never jumps, the wall clock, and the samples.</summary>
internal sealed record ClockAnchor(string Boot, double BootSeconds, DateTime Utc, ClockQuality Quality)
{
    /// <summary>How well two ties fix the moments at which a stream stopped and went on, apart from the clocks' own error.</summary>
    public const double ArrivalToleranceSeconds = 1;

    public double? UncertaintySeconds { get; init; }

    /// <summary>How far the samples had come, in anchors that were taken while recording.</summary>
    public double? TimelineSeconds { get; init; }

    /// <summary>The wall time at another reading of the same boot clock.</summary>
    public DateTime UtcAt(double bootSeconds)
    {
        // A day inside the calendar's ends, so that a time zone's offset still fits.
        var step = Math.Clamp((bootSeconds - BootSeconds) * TimeSpan.TicksPerSecond, TimeSpan.TicksPerDay - Utc.Ticks, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay - Utc.Ticks);
        return new(Utc.Ticks + (long)step, DateTimeKind.Utc);
    }
}

internal interface IGatewayClock
{
    /// <summary>The boot clock. Cheap, and safe on any thread.</summary>
    double BootSeconds { get; }

    /// <summary>Now, with the best wall time known.</summary>
    ClockAnchor Read();
}
