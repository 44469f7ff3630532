using EdgeGateway.Signals.Filters;

namespace EdgeGateway.Signals.Monitoring;

/// <summary>The filters of the live view. A filter is off at 0 Hz, and where the stream's rate is too low for it.</summary>
internal sealed record MonitorSettings
{
    private const double LowestHz = 0.001;
    private const double NotchWidthHz = 2;

    public double HighPassHz { get; init; } = 0.5;

    public double LowPassHz { get; init; } = 70;

    public double MainsHz { get; init; } = 50;

    /// <summary>The preview gets about this rate: the stream's own, divided by a whole number.</summary>
    public double PreviewRateHz { get; init; } = 64;

    /// <summary>Overrides by channel name, in any letter case.</summary>
    public IReadOnlyDictionary<string, ChannelFilters> Channels { get; init; } = new Dictionary<string, ChannelFilters>();

    public MonitorSettings Validated()
    {
        if (PreviewRateHz is not (>= 1 and <= 1000))
        {
            throw new UsageException($"The preview rate must be from 1 to 1000 Hz, not {PreviewRateHz}.");
        }

        if (MainsHz is not (0 or (>= 10 and <= 1000)))
        {
            throw new UsageException($"The mains frequency must be 0 (no notch) or from 10 to 1000 Hz, not {MainsHz}.");
        }

        CheckBand(HighPassHz, LowPassHz, "the monitor");
        foreach (var (name, own) in Channels)
        {
            CheckBand(own.HighPassHz ?? HighPassHz, own.LowPassHz ?? LowPassHz, $"channel '{name}'");
        }

        return this;
    }

    public List<Biquad> FiltersFor(string channel, double rateHz)
    {
        var own = Channels.FirstOrDefault(entry => entry.Key.Equals(channel, StringComparison.OrdinalIgnoreCase)).Value ?? new();
        var (highPass, lowPass) = (own.HighPassHz ?? HighPassHz, own.LowPassHz ?? LowPassHz);
        var chain = new List<Biquad>();
        if (Fits(highPass, rateHz))
        {
            chain.AddRange(FilterDesign.ButterworthHighPass(2, highPass, rateHz));
        }

        if (own.Notch != false && Fits(MainsHz, rateHz))
        {
            chain.Add(FilterDesign.Notch(MainsHz, NotchWidthHz, rateHz));
        }

        if (Fits(lowPass, rateHz))
        {
            chain.AddRange(FilterDesign.ButterworthLowPass(4, lowPass, rateHz));
        }

        return chain;
    }

    public static bool Fits(double hz, double rateHz) => hz > 0 && hz < 0.49 * rateHz;

    private static void CheckBand(double highPass, double lowPass, string owner)
    {
        if (highPass is not (0 or >= LowestHz) || lowPass is not (0 or >= LowestHz) || (lowPass > 0 && highPass >= lowPass))
        {
            throw new UsageException(
                $"The filters of {owner} pass {highPass} to {lowPass} Hz. Each corner must be 0 (off) or at least {LowestHz} Hz, with the high-pass below the low-pass.");
        }
    }
}

/// <summary>One channel's departures from the <see cref="MonitorSettings"/>. Null keeps the common value.</summary>
internal sealed record ChannelFilters
{
    public double? HighPassHz { get; init; }

    public double? LowPassHz { get; init; }

    public bool? Notch { get; init; }
}
