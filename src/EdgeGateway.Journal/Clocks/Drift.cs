using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Clocks;

/// <summary>Measures an amplifier's crystal against the best clock at hand.</summary>
internal static class Drift
{
    /// <summary>A millisecond of jitter at each end is then a few parts in a million.</summary>
    private const double LeastSeconds = 300;

    /// <summary>No crystal is off by more between two anchors: it takes a gap of uncertain length, or a source with no clock.</summary>
    private const double MostMismatchSeconds = 0.2;

    /// <summary>By how many parts in a million the samples come faster than their rate says; null where too little was recorded.</summary>
    /// <param name="runs">For each run, the anchors that tie its timeline to the clocks.</param>
    public static double? PartsPerMillion(IEnumerable<IEnumerable<ClockAnchor>> runs)
    {
        var (sampled, elapsed) = (0.0, 0.0);
        foreach (var (from, to) in runs.SelectMany(ties => ties.Zip(ties.Skip(1))))
        {
            var (bySamples, byClock) = (to.TimelineSeconds!.Value - from.TimelineSeconds!.Value, Between(from, to));
            if (Math.Abs(bySamples - byClock) < MostMismatchSeconds)
            {
                (sampled, elapsed) = (sampled + bySamples, elapsed + byClock);
            }
        }

        return elapsed >= LeastSeconds ? Math.Round(((sampled / elapsed) - 1) * 1e6, 1) : null;
    }

    /// <summary>The board's crystal errs as the amplifier's does, so a time from outside is preferred unless it jumped.</summary>
    private static double Between(ClockAnchor from, ClockAnchor to)
    {
        var (byBoard, byWall) = (to.BootSeconds - from.BootSeconds, (to.Utc - from.Utc).TotalSeconds);
        return from.Quality >= ClockQuality.Archive && to.Quality == from.Quality && Math.Abs(byWall - byBoard) < MostMismatchSeconds ? byWall : byBoard;
    }
}
