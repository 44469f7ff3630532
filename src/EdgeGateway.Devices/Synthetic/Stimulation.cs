using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Synthetic;

/// <summary>An oddball task: every fifth stimulus is a rare one, and evokes twice the response.</summary>
/// <param name="Microvolts">The peak of the response at Cz, where it is greatest.</param>
internal sealed record Stimulation(double IntervalSeconds = 2, double Microvolts = 0, double LatencySeconds = 0.3)
{
    private const double FirstSeconds = 1;
    private const double WidthSeconds = 0.04;

    public long PositionOf(long stimulus, StreamLayout layout) => layout.PositionAt(FirstSeconds + (stimulus * IntervalSeconds));

    public Marker MarkerOf(long stimulus, StreamLayout layout) => new(layout.SecondsAt(PositionOf(stimulus, layout)), 0, Marker.Stimulus, IsRare(stimulus) ? "S  2" : "S  1");

    /// <summary>The response at Cz. It is locked to the markers' samples.</summary>
    public double ResponseAt(double seconds, StreamLayout layout)
    {
        var (sum, reach) = (0.0, (5 * WidthSeconds) + layout.SecondsAt(1));
        var since = seconds - LatencySeconds - FirstSeconds;
        for (var stimulus = (long)Math.Max(0, Math.Ceiling((since - reach) / IntervalSeconds)); stimulus * IntervalSeconds <= since + reach; stimulus++)
        {
            var widths = (seconds - layout.SecondsAt(PositionOf(stimulus, layout)) - LatencySeconds) / WidthSeconds;
            sum += (IsRare(stimulus) ? 2 : 1) * Microvolts * Math.Exp(-widths * widths);
        }

        return sum;
    }

    private static bool IsRare(long stimulus) => stimulus % 5 == 4;
}
