using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Lsl;

/// <summary>
/// LSL has no counter, so losses show only in timestamps. Where those lie on the grid of the rate, every skipped slot is one.
/// Where they jitter, a step is a loss only if it passes the tolerance and the samples after it do not catch up.
/// </summary>
internal sealed class LslLossFinder(StreamLayout layout, double toleranceSeconds)
{
    /// <summary>How long samples after a step wait for the verdict.</summary>
    public const double CatchUpSeconds = 1;

    private const double GridTolerance = 0.01;
    private const double JitterMemorySeconds = 10;
    private const double ClockTolerance = 200e-6;

    /// <summary>A step beyond this is the sender's clock being set.</summary>
    private const double LongestLossSeconds = 3600;

    private double previous = double.NaN;
    private long distrust;

    /// <summary>Takes as many of the samples as follow one another without a loss.</summary>
    /// <param name="timestamps">Of all samples that were not yet taken.</param>
    /// <param name="cannotWait">No more samples will come in time.</param>
    /// <returns>The loss before them, if any, and their number, which is 0 while more must be seen.</returns>
    public (Gap? Loss, int Count) Take(ReadOnlySpan<double> timestamps, bool cannotWait)
    {
        var (loss, count) = ((Gap?)null, 0);
        for (; count < timestamps.Length; previous = timestamps[count++])
        {
            var skipped = ((timestamps[count] - previous) * layout.RateHz) - 1;
            var isOnGrid = Math.Abs(skipped - Math.Round(skipped)) < GridTolerance && skipped > -0.5;
            var isCounted = isOnGrid && distrust == 0 && skipped > 0.5;
            if ((isCounted || skipped > Math.Max(0.5, toleranceSeconds * layout.RateHz)) && skipped < LongestLossSeconds * layout.RateHz)
            {
                if (count > 0 || !(isCounted || cannotWait || layout.SecondsAt(timestamps.Length) >= CatchUpSeconds))
                {
                    break;
                }

                loss = isCounted ? Lost(skipped / layout.RateHz, slackSeconds: 0) : Lasting(timestamps);
            }

            var isJitter = !isOnGrid && !double.IsNaN(previous) && (count > 0 || loss is null);
            distrust = isJitter ? layout.PositionAt(JitterMemorySeconds) : Math.Max(0, distrust - 1);
        }

        return (loss, count);
    }

    private Gap? Lasting(ReadOnlySpan<double> timestamps)
    {
        var seconds = double.PositiveInfinity;
        for (var i = 0; i < timestamps.Length && layout.SecondsAt(i) <= CatchUpSeconds; i++)
        {
            seconds = double.MinNumber(seconds, timestamps[i] - previous - layout.SecondsAt(i + 1));
        }

        return seconds > toleranceSeconds && layout.PositionAt(seconds) > 0 ? Lost(seconds, toleranceSeconds) : null;
    }

    private Gap Lost(double seconds, double slackSeconds) =>
        new Gap(0, 0, layout.PositionAt(seconds), GapCause.PacketsLost).BoundedBy(slackSeconds + (seconds * ClockTolerance), layout);
}
