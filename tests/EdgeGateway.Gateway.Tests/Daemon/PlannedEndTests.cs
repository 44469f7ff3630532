using EdgeGateway.Gateway.Daemon;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Daemon;

public sealed class PlannedEndTests : IDisposable
{
    private const int Hour = 3600;
    private readonly TempFolder folder = new();
    private readonly TestClock clock = new();
    private readonly LinuxDisk disk;
    private readonly JournalWriter writer;

    public PlannedEndTests()
    {
        disk = new(folder.Path);
        var header = new RecordingHeader([new(1, SampleType.Integer, [new("Cz", Units.Microvolt, 1)])]);
        writer = JournalWriter.Start(new(disk, new("gw"), reserveBytes: 16), clock, Guid.NewGuid(), new(header) { PlannedSeconds = 72 * Hour });
        PlanFile.For(new(["synthetic"], 72, null)).Save(disk);
    }

    [Theory]
    [InlineData(71, false)]
    [InlineData(73, true)]
    public void A_board_that_was_off_for_an_unknown_time_ends_once_a_clock_tells_that_the_plan_is_over(int hoursOff, bool isOver)
    {
        Assert.False(End(isResumed: false).HasPassedByTheClock());
        clock.Pass(hoursOff * Hour);
        var (resumed, right) = (End(isResumed: true), clock.Now);

        clock.Now = right with { Utc = right.Utc.AddYears(9), Quality = ClockQuality.Unset };
        Assert.False(resumed.HasPassedByTheClock());
        clock.Now = right;
        Assert.Equal(isOver, resumed.HasPassedByTheClock());
    }

    [Fact]
    public void A_clock_that_jumps_ahead_ends_nothing_and_moves_the_planned_end_along()
    {
        var end = End(isResumed: false);
        end.HasPassedByTheClock();

        clock.Now = clock.Now with { Utc = clock.Now.Utc.AddYears(1) };

        Assert.False(end.HasPassedByTheClock());
        Assert.False(End(isResumed: true).HasPassedByTheClock());
    }

    public void Dispose()
    {
        writer.Dispose();
        folder.Dispose();
    }

    private PlannedEnd End(bool isResumed) => new(PlanFile.Load(disk)!, writer, isResumed, clock, disk);
}
