using EdgeGateway.Devices.Live;

namespace EdgeGateway.Devices.Ads1299;

/// <summary>Names the electrodes that the chip's comparators find off. Each must stay on or off for a while to count.</summary>
internal sealed class LeadWatch(IReadOnlyList<string> names)
{
    private const double SteadySeconds = 0.5;

    private readonly double[] agreedAt = new double[names.Count];
    private uint off;
    private double observedAt = double.NegativeInfinity;

    public void Observe(uint leadsOff, double at, IDeviceFeed feed)
    {
        var (before, isNew) = (off, at - observedAt >= SteadySeconds);
        for (var channel = 0; channel < agreedAt.Length; channel++)
        {
            var bit = 1u << channel;
            off ^= !isNew && at - agreedAt[channel] >= SteadySeconds ? (off ^ leadsOff) & bit : 0;
            agreedAt[channel] = isNew || ((off ^ leadsOff) & bit) == 0 ? at : agreedAt[channel];
        }

        observedAt = at;
        if (off != before)
        {
            feed.Warn("lead-off", off == 0 ? null : $"Electrodes are off: {string.Join(", ", names.Where((_, channel) => (off >> channel & 1) == 1))}.");
        }
    }
}
