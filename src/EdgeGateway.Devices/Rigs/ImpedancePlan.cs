using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rigs;

/// <summary>When electrodes are checked, and how the readings are judged.</summary>
/// <param name="SeriesKiloohms">A resistor in each lead, beyond the board's own.</param>
internal sealed record ImpedancePlan(bool AtStart = false, bool AtEnd = false, double? EveryMinutes = null, double GoodKiloohms = 5, double BadKiloohms = 20, double SeriesKiloohms = 0)
{
    /// <summary>good, fair, bad or off.</summary>
    public string LevelOf(ElectrodeImpedance electrode) =>
        electrode.Kiloohms is not { } value ? "off" : value <= GoodKiloohms ? "good" : value <= BadKiloohms ? "fair" : "bad";
}

/// <summary>Says when a plan's next check is due, by the timeline.</summary>
/// <param name="endSeconds">Where the recording is to end.</param>
internal sealed class ImpedanceSchedule(ImpedancePlan plan, double? endSeconds)
{
    /// <summary>The last check must be over before the recording is, and good electrodes take longest.</summary>
    private const double EndMargin = 2;

    private double next = plan.AtStart ? 0 : plan.EveryMinutes * 60 ?? double.PositiveInfinity;
    private double? last = plan.AtEnd ? endSeconds : null;
    private double? checkingSince;
    private double longest;

    public bool IsDue(double seconds, double usualSeconds, bool isChecking)
    {
        checkingSince = isChecking ? checkingSince ?? seconds : null;
        longest = Math.Max(longest, seconds - checkingSince ?? usualSeconds);
        var isLast = seconds >= last - (EndMargin * longest);
        if (isChecking || !(isLast || seconds >= next))
        {
            return false;
        }

        (next, last) = (seconds + (plan.EveryMinutes * 60) ?? double.PositiveInfinity, isLast ? null : last);
        return true;
    }
}
