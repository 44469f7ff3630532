using EdgeGateway.Journal.Clocks;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Reading;

internal static class StartTimes
{
    /// <summary>The wall time of second 0 by the first anchor, corrected by whatever better time its boot learnt later.</summary>
    public static StartTime? Of(List<RunContents> runs, ClockHistory clocks, string? zoneName)
    {
        if (runs.Find(run => run.Ties.Any()) is not { } first)
        {
            return null;
        }

        var tie = clocks.Correct(first.Ties.First());
        var utc = tie.UtcAt(tie.BootSeconds - tie.TimelineSeconds!.Value - first.ShiftSeconds);
        utc = utc.AddTicks(-(utc.Ticks % TimeSpan.TicksPerMicrosecond));
        var zone = zoneName is not null && TimeZoneInfo.TryFindSystemTimeZoneById(zoneName, out var found) ? found : TimeZoneInfo.Utc;
        var offset = zone.GetUtcOffset(utc);
        return new(DateTime.SpecifyKind(utc + offset, DateTimeKind.Unspecified))
        {
            UtcOffset = offset,
            Zone = zone.Id,
            Quality = tie.Quality,
            UncertaintySeconds = tie.UncertaintySeconds,
            DriftPpm = Drift.PartsPerMillion(runs.Select(run => run.Ties)),
        };
    }
}
