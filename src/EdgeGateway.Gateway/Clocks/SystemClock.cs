using EdgeGateway.Journal.Clocks;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Clocks;

internal interface IListeningClock : IGatewayClock
{
    /// <summary>Takes a time from outside, if it is better than the one held.</summary>
    void Hear(ClockQuality quality, DateTime utc, double uncertaintySeconds);
}

/// <summary>The board's clocks, and any better time heard since it booted. It never sets the system's clock.</summary>
internal sealed class SystemClock : IListeningClock
{
    private readonly Lock gate = new();
    private volatile ClockAnchor? heard;

    public double BootSeconds => KernelClock.SecondsSinceBoot();

    public ClockAnchor Read()
    {
        var now = new ClockAnchor(KernelClock.BootId, BootSeconds, DateTime.UtcNow, ClockQuality.Unset);
        return KernelClock.NtpErrorSeconds() is { } error
            ? now with { Quality = ClockQuality.Ntp, UncertaintySeconds = error }
            : heard is { } better ? new ClockHistory([better]).Correct(now) : now;
    }

    public void Hear(ClockQuality quality, DateTime utc, double uncertaintySeconds)
    {
        lock (gate)
        {
            var now = Read();
            if (quality > now.Quality || (quality == now.Quality && uncertaintySeconds < now.UncertaintySeconds))
            {
                heard = now with { Utc = utc, Quality = quality, UncertaintySeconds = uncertaintySeconds };
            }
        }
    }
}
