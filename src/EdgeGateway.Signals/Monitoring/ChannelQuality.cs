using EdgeGateway.Signals.Filters;

namespace EdgeGateway.Signals.Monitoring;

/// <summary>Judges one channel's unfiltered readings since the last <see cref="Clear"/>.</summary>
internal sealed class ChannelQuality
{
    private const double FlatMicrovolts = 0.5;
    private const double RailMargin = 0.001;
    private const double RailedShare = 0.01;

    private readonly double flatSpan;
    private readonly double lowRail = double.NegativeInfinity;
    private readonly double highRail = double.PositiveInfinity;
    private double min;
    private double max;
    private long readings;
    private long onRail;

    public ChannelQuality(Channel channel)
    {
        flatSpan = channel.Unit == Units.Microvolt ? FlatMicrovolts : 0;
        if (channel.Range is { } range)
        {
            var (a, b) = (channel.ToPhysical(range.Min), channel.ToPhysical(range.Max));
            var margin = Math.Abs(b - a) * RailMargin;
            (lowRail, highRail) = (Math.Min(a, b) + margin, Math.Max(a, b) - margin);
        }

        Clear();
    }

    public bool Flat => max - min <= flatSpan;

    public bool Railed => onRail > readings * RailedShare;

    public void Add(double value)
    {
        if (Math.Abs(value) <= BiquadCascade.LargestReading)
        {
            (min, max) = (double.MinNative(min, value), double.MaxNative(max, value));
            onRail += value <= lowRail || value >= highRail ? 1 : 0;
            readings++;
        }
    }

    public void Clear() => (min, max, readings, onRail) = (double.PositiveInfinity, double.NegativeInfinity, 0, 0);
}
