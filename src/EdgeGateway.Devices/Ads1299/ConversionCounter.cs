namespace EdgeGateway.Devices.Ads1299;

internal enum EdgeVerdict
{
    /// <summary>The edge announces the conversion <see cref="ConversionCounter.Slot"/>.</summary>
    Counted,

    /// <summary>It lies between two conversions: a glitch, or an interrupt that was served late.</summary>
    Stray,

    /// <summary>The count is lost, and begins again with this edge.</summary>
    Restarted,
}

/// <summary>
/// Numbers a chip's conversions from its DRDY edges, as a frame carries no counter. The kernel's own count includes
/// glitches and lacks interrupts that merged, so the timestamps decide for as long as the period is known well enough.
/// </summary>
internal sealed class ConversionCounter(double rateHz)
{
    /// <summary>In periods: how far an edge may be from its place.</summary>
    private const double Slack = 0.25;

    /// <summary>The nominal rate weighs as much as so many conversions, which allows the chip's oscillator its 2.5 %.</summary>
    private const long LeastWeight = 20, MostWeight = 4096;
    private const int MostStrays = 8;

    private (double At, uint Number)? last;
    private long weight = LeastWeight;
    private int strays;

    public long Slot { get; private set; }

    public double Period { get; private set; } = 1 / rateHz;

    /// <param name="number">The kernel's count of this line's edges.</param>
    public EdgeVerdict Count(double at, uint number)
    {
        if (last is not { } before)
        {
            last = (at, number);
            return EdgeVerdict.Counted;
        }

        var (periods, counted) = ((at - before.At) / Period, number - before.Number);
        var doubt = periods * 2 * Slack / weight;
        var steps = doubt < Slack ? (long)Math.Round(periods) : counted;
        var fits = steps > 0 && Math.Abs(periods - steps) <= Slack + (doubt < Slack ? 0 : Math.Min(doubt, 2 * Slack));
        if (!fits && doubt < Slack && ++strays <= MostStrays)
        {
            return EdgeVerdict.Stray;
        }

        (last, strays) = ((at, number), 0);
        if (!fits)
        {
            return EdgeVerdict.Restarted;
        }

        weight = Math.Min(weight + steps, MostWeight);
        Period += (((at - before.At) / steps) - Period) * Math.Min(1.0 * steps / weight, 1);
        Slot += steps;
        return EdgeVerdict.Counted;
    }
}
