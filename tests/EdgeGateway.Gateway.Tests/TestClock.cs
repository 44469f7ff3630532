using EdgeGateway.Journal.Clocks;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests;

internal sealed class TestClock : IGatewayClock
{
    public ClockAnchor Now { get; set; } = new("boot", 100, new(2026, 3, 20, 12, 0, 0, DateTimeKind.Utc), ClockQuality.Ntp);

    public double BootSeconds => Now.BootSeconds;

    public ClockAnchor Read() => Now;

    public void Pass(double seconds) => Now = Now with { BootSeconds = BootSeconds + seconds, Utc = Now.Utc.AddSeconds(seconds) };
}
