using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Clocks;

/// <summary>Dates any moment of a boot by the best anchor of that boot, even one taken days later.</summary>
internal sealed class ClockHistory(IEnumerable<ClockAnchor> anchors)
{
    /// <summary>How fast a board's undisciplined crystal may run off.</summary>
    private const double BootClockTolerance = 100e-6;

    private readonly Dictionary<string, List<ClockAnchor>> bestByBoot = anchors
        .GroupBy(anchor => anchor.Boot)
        .ToDictionary(boot => boot.Key, boot => boot.GroupBy(anchor => anchor.Quality).MaxBy(quality => quality.Key)!.ToList());

    /// <summary>The same moment with the best wall time that the history has for it.</summary>
    public ClockAnchor Correct(ClockAnchor moment)
    {
        var best = bestByBoot.GetValueOrDefault(moment.Boot)?.MinBy(anchor => Math.Abs(anchor.BootSeconds - moment.BootSeconds));
        return best is null || best.Quality <= moment.Quality ? moment : moment with
        {
            Utc = best.UtcAt(moment.BootSeconds),
            Quality = best.Quality,
            UncertaintySeconds = best.UncertaintySeconds + (Math.Abs(best.BootSeconds - moment.BootSeconds) * BootClockTolerance),
        };
    }

    /// <summary>The time between two moments, or null where a reboot lies between them and one side's clock was never set.</summary>
    public (double Seconds, double Uncertainty)? Between(ClockAnchor earlier, ClockAnchor later)
    {
        if (earlier.Boot == later.Boot)
        {
            var seconds = later.BootSeconds - earlier.BootSeconds;
            return (seconds, Math.Abs(seconds) * BootClockTolerance);
        }

        var (from, to) = (Correct(earlier), Correct(later));
        return from.Quality == ClockQuality.Unset || to.Quality == ClockQuality.Unset || to.Utc < from.Utc
            ? null
            : ((to.Utc - from.Utc).TotalSeconds, (from.UncertaintySeconds ?? 0) + (to.UncertaintySeconds ?? 0));
    }
}
