using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Video;

/// <summary>
/// Tells which second of the acquisition a moment of the boot clock is. Samples only ever arrive late, so the earliest
/// arrival counts; it is forgotten within ten seconds, so that the tie follows the amplifier's crystal.
/// </summary>
internal sealed class TimelineTie(Func<double> bootSeconds) : ISignalListener
{
    private const double StretchSeconds = 5;

    private double earlier = double.PositiveInfinity, latest = double.PositiveInfinity;
    private double stretchEnd;
    private double origin = double.NaN;

    /// <summary>Null until samples have come.</summary>
    public double? SecondsAt(double boot) => Volatile.Read(ref origin) is var known && double.IsNaN(known) ? null : boot - known;

    public void Add(SignalItem item)
    {
        if (item is Gap { Stream: 0, Accuracy: not GapAccuracy.Exact })
        {
            earlier = latest = double.PositiveInfinity;
        }
        else if (item is SampleBlock { Stream: 0 } block)
        {
            var now = bootSeconds();
            if (now >= stretchEnd)
            {
                (earlier, latest, stretchEnd) = (latest, double.PositiveInfinity, now + StretchSeconds);
            }

            latest = Math.Min(latest, now - block.Layout.SecondsAt(block.End));
            Volatile.Write(ref origin, Math.Min(earlier, latest));
        }
    }

    public void Close()
    {
    }
}
