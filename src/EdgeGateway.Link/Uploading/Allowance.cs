using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Link.Uploading;

internal sealed record UploadLimits
{
    public const int BytesInKilobit = 125;

    public double? BytesPerSecond { get; init; }

    public long? BytesPerMonth { get; init; }

    /// <summary>The day of the month, by UTC, on which the budget is renewed.</summary>
    public int RenewalDay { get; init; } = 1;
}

/// <summary>Says which lanes the rate cap and the monthly budget leave open. It belongs to the uplink's thread.</summary>
internal sealed class Allowance(UploadLimits limits, IDisk disk, IGatewayClock clock)
{
    /// <summary>The rest of the budget is kept for the fresh signal of a running recording.</summary>
    private const double BacklogShare = 0.9;

    /// <summary>The rest is kept for status and markers, which are never held back by the budget.</summary>
    private const double SignalShare = 0.98;

    /// <summary>A power cut forgets at most this share of the budget.</summary>
    private const double UnsavedShare = 0.005;

    /// <summary>Idle time that may be made up for, as the uplink looks only once a second.</summary>
    private const double BurstSeconds = 2;
    private const string Path = "usage.json";

    private Usage usage = limits.BytesPerMonth is null ? new() : Load(disk);
    private long unsavedBytes;
    private double bulkResumesAt = double.NegativeInfinity;
    private double eventsResumeAt = double.NegativeInfinity;

    public bool IsSpent => ShareUsed >= SignalShare;

    /// <summary>Of this month's budget; 0 without one.</summary>
    public double ShareUsed => (double?)usage.Bytes / limits.BytesPerMonth ?? 0;

    /// <summary>The last lane that may be served now; null for none.</summary>
    public Lane? LastOpenLane(bool isRecording)
    {
        RenewIfDue();
        var now = clock.BootSeconds;
        return now < eventsResumeAt ? null
            : now < bulkResumesAt || IsSpent ? Lane.Events
            : isRecording && ShareUsed >= BacklogShare ? Lane.Fresh
            : Lane.Attachments;
    }

    /// <summary>Events delay bulk, but bulk never delays events: a marker need not wait until a large block is paid for.</summary>
    public void Spend(int bytes, bool isEvent)
    {
        if (limits.BytesPerSecond is { } rate)
        {
            var earliest = clock.BootSeconds - BurstSeconds;
            bulkResumesAt = Math.Max(bulkResumesAt, earliest) + (bytes / rate);
            eventsResumeAt = isEvent ? Math.Max(eventsResumeAt, earliest) + (bytes / rate) : eventsResumeAt;
        }

        if (limits.BytesPerMonth is not null)
        {
            usage = usage with { Bytes = usage.Bytes + bytes };
            unsavedBytes += bytes;
        }
    }

    /// <param name="isStopping">Saves however little is new.</param>
    public void Save(bool isStopping)
    {
        if (unsavedBytes > (isStopping ? 0 : limits.BytesPerMonth * UnsavedShare))
        {
            disk.Replace(Path, JsonSerializer.SerializeToUtf8Bytes(usage, UsageJson.Default.Usage));
            unsavedBytes = 0;
        }
    }

    /// <summary>A damaged count starts again: an extra month's bytes cost less than a recording that stays on the card.</summary>
    private static Usage Load(IDisk disk)
    {
        try
        {
            return (disk.Exists(Path) ? JsonSerializer.Deserialize(disk.ReadAll(Path), UsageJson.Default.Usage) : null) ?? new();
        }
        catch (Exception failure) when (failure is JsonException or IOException)
        {
            return new();
        }
    }

    /// <summary>A clock that nothing has set begins no new month, or every reboot would.</summary>
    private void RenewIfDue()
    {
        if (limits.BytesPerMonth is null || clock.Read() is not { Quality: >= ClockQuality.ClockChip } now)
        {
            return;
        }

        var day = DateOnly.FromDateTime(now.Utc);
        var since = day.AddDays(limits.RenewalDay - day.Day).AddMonths(day.Day < limits.RenewalDay ? -1 : 0);
        if (since != usage.Since)
        {
            usage = usage with { Since = since, Bytes = since > usage.Since ? 0 : usage.Bytes };
        }
    }
}

internal sealed record Usage(int Version = 1, DateOnly? Since = null, long Bytes = 0);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Usage))]
internal sealed partial class UsageJson : JsonSerializerContext;
