using EdgeGateway.Gateway.Daemon;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EdgeGateway.Gateway.Tests.Daemon;

public sealed class WatchdogTests
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(60);

    [Fact]
    public void It_is_fed_only_while_every_loop_that_is_still_at_work_responds()
    {
        var time = new FakeTimeProvider();
        var watchdog = new Watchdog(time, NullLogger.Instance);
        watchdog.Beat("recorder");
        watchdog.Beat("uplink");

        time.Advance(TimeSpan.FromSeconds(29));
        Assert.True(watchdog.AllRespond(Timeout));
        time.Advance(TimeSpan.FromSeconds(2));
        watchdog.Beat("uplink");
        Assert.False(watchdog.AllRespond(Timeout));
        watchdog.Dismiss("recorder");
        Assert.True(watchdog.AllRespond(Timeout));
    }
}
