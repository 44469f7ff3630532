using EdgeGateway.Gateway.Daemon;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Gateway.Tests.Daemon;

public sealed class PlannedRecordingTests : IDisposable
{
    private const string Source = "synthetic:channels=2,rate=100";
    private readonly TempFolder folder = new();

    [Fact]
    public void It_ends_at_the_planned_sample_and_is_not_repeated_after_a_restart()
    {
        var plan = new RecordingPlan([Source], Hours: 0.5 / 3600, "order-1");

        RunDaemon(plan);
        RunDaemon(plan);

        var recording = Assert.Single(Recordings());
        Assert.True(recording.IsComplete);
        Assert.Equal(0.5, recording.DurationSeconds);
        Assert.Equal("order-1", recording.Header.OrderId);
    }

    [Fact]
    public void A_restart_goes_on_in_the_same_recording_after_a_gap()
    {
        var plan = new RecordingPlan([Source], Hours: null, OrderId: null);

        RunDaemon(plan, stopAfterSeconds: 0.3);
        RunDaemon(plan, stopAfterSeconds: Recordings()[0].DurationSeconds + 1);

        var recording = Assert.Single(Recordings());
        Assert.False(recording.IsEnded);
        Assert.Equal(GapCause.Restart, Assert.Single(recording.Gaps).Cause);
    }

    [Fact]
    public void Another_order_ends_the_recording_and_begins_a_new_one()
    {
        RunDaemon(new([Source], Hours: null, "order-1"), stopAfterSeconds: 0.3);
        RunDaemon(new([Source], Hours: null, "order-2"), stopAfterSeconds: 0.3);

        Assert.Equal([("order-1", true), ("order-2", false)], Recordings().Select(recording => (recording.Header.OrderId, recording.IsEnded)).Order());
    }

    public void Dispose() => folder.Dispose();

    private void RunDaemon(RecordingPlan plan, double stopAfterSeconds = double.PositiveInfinity)
    {
        using var station = new Station(new(folder.Path) { Plan = plan }, NullLogger.Instance);
        using var stop = new CancellationTokenSource();
        var daemon = Task.Run(() => new PlannedRecording(station).Run(stop.Token));
        Wait.Until(() => daemon.IsCompleted || (PlanFile.Load(station.Store.Disk) is { IsFinished: true } stored && stored.Plan == plan) || station.Status.Recording?.ElapsedSeconds >= stopAfterSeconds, "the recording");
        stop.Cancel();
        daemon.Wait();
    }

    private List<JournalRecording> Recordings()
    {
        var disk = new LinuxDisk(folder.Path);
        return [.. Segment.RecordingsOn(disk).Select(id => DataFolder.OpenRecording(disk, id))];
    }
}
