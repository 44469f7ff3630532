using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Uploading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Uploading;

public sealed class AllowanceTests : IDisposable
{
    private const int Day = 86400;
    private static readonly UploadLimits Budget = new() { BytesPerMonth = 1000, RenewalDay = 25 };
    private readonly TempFolder folder = new();
    private readonly TestClock clock = new();

    [Fact]
    public void A_sender_that_looks_once_a_second_reaches_the_cap_and_stays_under_it()
    {
        var (allowance, sent) = (Open(new() { BytesPerSecond = 10_000 }), 0);

        for (var second = 0; second < 1000; second++, clock.Pass(1))
        {
            for (; allowance.LastOpenLane(isRecording: true) == Lane.Attachments; sent += 3000)
            {
                allowance.Spend(3000, isEvent: false);
            }
        }

        Assert.InRange(sent, 9_990_000, 10_020_000);
    }

    [Fact]
    public void A_marker_does_not_wait_until_a_large_block_is_paid_for_but_a_flood_of_them_is_capped()
    {
        var allowance = Open(new() { BytesPerSecond = 1000 });

        allowance.Spend(300_000, isEvent: false);
        Assert.Equal(Lane.Events, allowance.LastOpenLane(isRecording: true));
        allowance.Spend(5000, isEvent: true);
        Assert.Null(allowance.LastOpenLane(isRecording: true));
    }

    [Fact]
    public void The_budget_closes_the_backlog_first_then_fresh_signal_and_never_events()
    {
        var allowance = Open(Budget);
        Assert.Equal(Lane.Attachments, allowance.LastOpenLane(isRecording: true));

        allowance.Spend(900, isEvent: false);
        Assert.Equal((Lane.Fresh, Lane.Attachments), (allowance.LastOpenLane(isRecording: true), allowance.LastOpenLane(isRecording: false)));
        allowance.Spend(900, isEvent: false);
        Assert.Equal(Lane.Events, allowance.LastOpenLane(isRecording: false));
    }

    [Fact]
    public void Only_the_renewal_day_renews_the_budget_and_no_restart_or_wrong_clock()
    {
        var first = Open(Budget);
        first.LastOpenLane(isRecording: false);
        first.Spend(1000, isEvent: false);
        first.Save(isStopping: false);
        var (restarted, right) = (Open(Budget), clock.Now);

        clock.Now = right with { Utc = right.Utc.AddYears(5), Quality = ClockQuality.Unset };
        Assert.Equal(Lane.Events, restarted.LastOpenLane(isRecording: false));
        clock.Now = right;
        clock.Pass(4 * Day);
        Assert.Equal(Lane.Events, restarted.LastOpenLane(isRecording: false));
        clock.Pass(Day);
        Assert.Equal(Lane.Attachments, restarted.LastOpenLane(isRecording: false));
    }

    [Theory]
    [InlineData(10_000, 10_000)]
    [InlineData(100, 4096)]
    [InlineData(5_000_000, UplinkOptions.FullMessageBytes)]
    public void Messages_settle_at_a_second_of_the_link(int bytesPerSecond, int expected)
    {
        var sizer = new MessageSizer(UplinkOptions.FullMessageBytes);

        for (var message = 0; message < 5; message++)
        {
            sizer.Observe(sizer.TargetBytes, TimeSpan.FromSeconds((double)sizer.TargetBytes / bytesPerSecond));
            sizer.Observe(100, TimeSpan.FromSeconds(0.7));
        }

        Assert.Equal(expected, sizer.TargetBytes, 1.0);
    }

    public void Dispose() => folder.Dispose();

    private Allowance Open(UploadLimits limits) => new(limits, new LinuxDisk(folder.Path), clock);
}
