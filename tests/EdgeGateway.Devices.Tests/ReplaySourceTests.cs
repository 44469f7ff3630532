using EdgeGateway.Devices.Replay;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests;

public sealed class ReplaySourceTests
{
    private static readonly StreamLayout Layout = new(200, SampleType.Integer, [new("Cz", Units.Microvolt, 1)]);
    private static readonly RecordingHeader Header = new([Layout]) { Start = new(new(2020, 1, 2)) };

    [Fact]
    public void Full_speed_delivers_the_items_themselves()
    {
        SignalItem[] items = [Ramp(0, 1000), new Gap(0, 1000, 1_000_000, GapCause.Pause), new Marker(1, 0, Marker.Comment, "x")];
        using var source = new ReplaySource(new MemoryRecording(Header, items), new() { FullSpeed = true });

        Assert.Equal(items, source.Read(TestContext.Current.CancellationToken));
        Assert.Equal(Header.Start, source.Header.Start);
    }

    [Fact]
    public void Real_time_cuts_blocks_and_does_not_drift_when_timers_are_late()
    {
        var clock = new LateClock();
        using var source = new ReplaySource(new MemoryRecording(Header, [Ramp(0, 20_003)]), new() { Time = clock });
        var samples = new List<int>();
        foreach (var block in source.Read(TestContext.Current.CancellationToken).Cast<SampleBlock>())
        {
            Assert.Equal(samples.Count, block.Position);
            Assert.InRange(block.Count, 1, 10);
            Assert.InRange(clock.GetElapsedTime(0).TotalSeconds - Layout.SecondsAt(block.End), 0, 0.01);
            samples.AddRange(block.Words);
        }

        Assert.Equal(Enumerable.Range(0, 20_003), samples);
    }

    [Fact]
    public void Cancellation_ends_a_long_wait()
    {
        SignalItem[] items = [new Gap(0, 0, 1_000_000, GapCause.Pause), Ramp(1_000_000, 1)];
        using var source = new ReplaySource(new MemoryRecording(Header, items), new());
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));

        Assert.Throws<OperationCanceledException>(() => source.Read(stop.Token).ToList());
    }

    private static SampleBlock Ramp(long position, int count)
    {
        var block = new SampleBlock(0, Layout).Reset(position, count);
        Enumerable.Range(0, count).ToArray().CopyTo(block.Words);
        return block;
    }

    /// <summary>Setting its timer jumps to 7 ms after the time that was asked for.</summary>
    private sealed class LateClock : TimeProvider, ITimer
    {
        private long ticks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => ticks;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) => this;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            ticks += (dueTime + TimeSpan.FromMilliseconds(7)).Ticks;
            return true;
        }

        public void Dispose()
        {
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
