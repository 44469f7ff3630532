using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Daemon;

/// <summary>
/// Ends a recording whose timeline runs late. A board with no clock chip cannot tell how long it was off, so it
/// records on, and learns only from a later time that the plan is over.
/// </summary>
internal sealed class PlannedEnd(PlanFile plan, JournalWriter writer, bool isResumed, IGatewayClock clock, IDisk disk)
{
    /// <summary>Amplifier and board may each be off by 100 ppm. Within that, the sample count decides.</summary>
    private const double Tolerance = 200e-6;
    private const double SlackSeconds = 2;

    private DateTime? endsAt = plan.EndsAt;

    /// <summary>Call after each sync.</summary>
    public bool HasPassedByTheClock()
    {
        if (writer.Header.PlannedSeconds is not { } planned || clock.Read() is not { Quality: >= ClockQuality.ClockChip } now)
        {
            return false;
        }

        var slack = TimeSpan.FromSeconds(SlackSeconds + (planned * Tolerance) + (now.UncertaintySeconds ?? 0));
        var byTimeline = now.UtcAt(now.BootSeconds + planned - writer.TimelineSeconds);

        // An unbroken recording counts its own time, so that no jump of a clock can cut it short.
        if (endsAt is not { } end || (!isResumed && (byTimeline - end).Duration() > slack))
        {
            Remember(byTimeline);
        }

        return isResumed && now.Utc - endsAt > slack;
    }

    private void Remember(DateTime end)
    {
        try
        {
            (plan with { EndsAt = end }).Save(disk);
            endsAt = end;
        }
        catch (IOException)
        {
            // The recorder reports the disk, and the next sync tries again.
        }
    }
}
