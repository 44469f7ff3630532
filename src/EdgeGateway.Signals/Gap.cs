namespace EdgeGateway.Signals;

/// <summary>Sample slots of one stream that hold nothing, and why.</summary>
/// <param name="Length">The slots that the gap takes on the timeline: the best estimate unless it is exact.</param>
/// <param name="Cause">One of <see cref="GapCause"/>, or the words of the file that it was read from.</param>
internal sealed record Gap(int Stream, long Position, long Length, string Cause) : SignalItem
{
    public GapAccuracy Accuracy { get; init; }

    /// <summary>The least that a bounded gap can be, in samples.</summary>
    public long? MinLength { get; init; }

    /// <summary>The most that a bounded gap can be, in samples.</summary>
    public long? MaxLength { get; init; }

    public long End() => Position + Length;

    /// <summary>The same gap, its length known to within so many seconds either way.</summary>
    public Gap BoundedBy(double seconds, StreamLayout layout)
    {
        var slack = (long)Math.Ceiling(seconds * layout.RateHz);
        return this with { Accuracy = GapAccuracy.Bounded, MinLength = Math.Max(0, Length - slack), MaxLength = Length + slack };
    }
}

/// <summary>After a gap that is not exact, a new segment begins: times across it are estimates.</summary>
internal enum GapAccuracy
{
    Exact,
    Bounded,
    Unknown,
}

/// <summary>The causes that the product itself names. They are stored, so their spelling is fixed.</summary>
internal static class GapCause
{
    public const string Pause = "pause";
    public const string PowerCut = "power cut";
    public const string BatteryEmpty = "battery empty";
    public const string Crash = "gateway crash";
    public const string Restart = "gateway restart";
    public const string DiskFull = "disk full";
    public const string DiskFault = "disk fault";
    public const string SlowDisk = "disk too slow";
    public const string Damaged = "damaged entry";
    public const string NotReceived = "not yet received";
    public const string Released = "released after upload";
    public const string LostInRestore = "lost in restore";
    public const string Sealed = "sealed";
    public const string Discontinuity = "discontinuity in file";
    public const string DeviceAbsent = "device absent";
    public const string DeviceSilent = "device silent";
    public const string PacketsLost = "packets lost";
    public const string LineNoise = "line noise";
    public const string DeviceStarting = "device starting";
    public const string DeviceStopped = "device stopped";
    public const string DeviceRestarted = "device restarted";
    public const string MissedConversions = "missed conversions";
}
