using System.Collections.Concurrent;
using EdgeGateway.Devices.Live;
using EdgeGateway.Emulators;

namespace EdgeGateway.Devices.Tests;

/// <summary>A clock that moves only when it is slept on, for the emulators that run on their driver's thread. Every run is the same.</summary>
internal sealed class SleepersClock : TimeProvider
{
    private long ticks = TimeSpan.TicksPerHour;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <summary>Every problem that a source has reported.</summary>
    public ConcurrentQueue<string> Problems { get; } = [];

    public override long GetTimestamp() => ticks;

    public void Sleep(TimeSpan span) => ticks += span.Ticks;

    public DeviceSource Record(IEmulator emulator)
    {
        var options = new SourceOptions { Time = this, Report = (_, problem) => Problems.Enqueue(problem ?? "") };
        return DeviceSource.Open(new SlowToConnect(emulator.OpenDevice(options), this), options);
    }

    /// <summary>The source waits between attempts by the real clock, which this one would not notice.</summary>
    private sealed class SlowToConnect(IDevice device, SleepersClock clock) : IDevice
    {
        public IDriver Connect(CancellationToken cancellation)
        {
            clock.Sleep(TimeSpan.FromSeconds(0.5));
            return device.Connect(cancellation);
        }

        public void Dispose() => device.Dispose();
    }
}
