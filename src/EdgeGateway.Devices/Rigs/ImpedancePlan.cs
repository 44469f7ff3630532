using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rigs;

/// <summary>When electrodes are checked, and how the readings are judged.</summary>
internal sealed record ImpedancePlan
{
    public bool AtStart { get; init; }

    public bool AtEnd { get; init; }

    public double? EveryMinutes { get; init; }

    public double GoodKiloohms { get; init; } = 5;

    public double BadKiloohms { get; init; } = 20;

    /// <summary>A resistor in each lead, beyond the board's own.</summary>
    public double SeriesKiloohms { get; init; }

    public bool IsEmpty => !AtStart && !AtEnd && EveryMinutes is null;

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
