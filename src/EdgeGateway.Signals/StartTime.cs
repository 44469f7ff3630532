namespace EdgeGateway.Signals;

/// <param name="Local">What a clock on the wall showed. Most file formats know no more than this.</param>
internal sealed record StartTime(DateTime Local)
{
    public TimeSpan? UtcOffset { get; init; }

    /// <summary>An IANA name, such as Europe/Berlin.</summary>
    public string? Zone { get; init; }

    public ClockQuality Quality { get; init; } = ClockQuality.Stated;

    /// <summary>How far off the time may be, where that is known.</summary>
    public double? UncertaintySeconds { get; init; }

    /// <summary>By how many parts in a million the samples came faster than their rate says, where that was measured.</summary>
    public double? DriftPpm { get; init; }
}

/// <summary>Where a wall time came from, worst first.</summary>
internal enum ClockQuality
{
    /// <summary>A system clock that nothing has set: it may be years off.</summary>
    Unset,

    /// <summary>Taken on trust from a file's header.</summary>
    Stated,
    ClockChip,
    Phone,
    Archive,
    Ntp,
}
