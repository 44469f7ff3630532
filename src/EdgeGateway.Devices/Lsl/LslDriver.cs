using System.Runtime.InteropServices;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Network;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Lsl;

internal sealed class LslDriver : IDriver
{
    private const double WaitSeconds = 0.1;
    private const int MostBytesAtOnce = 1 << 20;

    private readonly LslInlet inlet;
    private readonly LslStream stream;
    private readonly LslFormat format;
    private readonly LslMarkers markers;
    private readonly TimeProvider time;
    private readonly LslLossFinder losses;
    private readonly LslHistory history;
    private readonly SampleBlock block;
    private readonly int frameBytes;
    private readonly ReceiveBuffer frames = new();
    private readonly List<double> timestamps = [];
    private LslClock? clock;
    private double arrivedAt;

    public LslDriver(LslInlet inlet, LslMarkers markers, double toleranceSeconds, TimeProvider time)
    {
        (this.inlet, this.markers, this.time, stream) = (inlet, markers, time, new(inlet.FetchXml()));
        (Layout, format) = (stream.Layout(), stream.Format);
        (losses, history, block, frameBytes) = (new(Layout, toleranceSeconds), new(Layout), new(0, Layout), Layout.Channels.Count * format.Bytes());
        Traits = new("LSL stream")
        {
            // Timestamps stand in for a counter, so a late arrival proves nothing.
            CounterPeriod = DeviceTraits.NeverWraps,
            LatenessSeconds = 1,
            SilenceSeconds = Math.Max(10, Layout.SecondsAt(3)),
            Properties = new Dictionary<string, string> { ["lsl name"] = stream.Name, ["lsl type"] = stream.Type, ["lsl source id"] = stream.SourceId },
        };
        clock = markers.HasStreams ? LslClock.Of(inlet, stream) : null;
        inlet.Subscribe();
    }

    public StreamLayout Layout { get; }

    public DeviceTraits Traits { get; }

    public bool Read(IDeviceFeed feed)
    {
        try
        {
            markers.Collect(feed);
            Pull();
            clock = markers.HasWaiting ? LslClock.Of(inlet, stream) : clock;
        }
        catch (IOException)
        {
            Deliver(withheld: Doubtful, cannotWait: true, feed);
            throw;
        }

        var isQuiet = time.Seconds() - arrivedAt >= LslLossFinder.CatchUpSeconds;
        Deliver(withheld: isQuiet ? 0 : Doubtful, isQuiet, feed);
        if (double.IsFinite(history.Latest))
        {
            PlaceMarkers(undelivered: 0, feed);
        }

        return true;
    }

    public void Dispose() => inlet.Dispose();

    private void Pull()
    {
        for (var bytes = 0; bytes < MostBytesAtOnce && inlet.Pull(frames.Room()[..frameBytes], bytes == 0 ? WaitSeconds : 0) is { } timestamp; bytes += frameBytes)
        {
            frames.Commit(frameBytes);
            timestamps.Add(timestamp);
            arrivedAt = time.Seconds();
        }
    }

    /// <summary>
    /// A closing outlet wakes its threads with a sample of stale memory, stamped with the present, and sometimes sends it.
    /// So the last sample counts only once the stream has outlived it.
    /// </summary>
    private int Doubtful => Math.Min(1, timestamps.Count);

    private void Deliver(int withheld, bool cannotWait, IDeviceFeed feed)
    {
        while (losses.Take(CollectionsMarshal.AsSpan(timestamps)[..^withheld], cannotWait) is (var loss, > 0 and var count))
        {
            LslFrames.Decode(format, frames.Pending[..(count * frameBytes)], block);
            history.Add(loss?.Length ?? 0, CollectionsMarshal.AsSpan(timestamps)[..count]);
            frames.Consume(count * frameBytes);
            timestamps.RemoveRange(0, count);
            if (loss is not null)
            {
                feed.Lose(loss);
            }

            PlaceMarkers(count, feed);
            feed.Add(block, arrivedAt);
        }
    }

    private void PlaceMarkers(int undelivered, IDeviceFeed feed)
    {
        if (markers.HasWaiting && clock is { } known)
        {
            markers.Place(history, known, undelivered, Layout, feed);
        }
    }
}
