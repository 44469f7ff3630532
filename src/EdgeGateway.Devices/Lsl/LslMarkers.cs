using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Lsl;

/// <summary>How a sender's clock relates to this machine's.</summary>
internal readonly record struct LslClock(string Host, double Offset, double Uncertainty)
{
    public static LslClock Of(LslInlet inlet, LslStream stream)
    {
        var (offset, uncertainty) = inlet.ClockOffset();
        return new(stream.Host, offset, uncertainty);
    }

    /// <summary>Programs on one machine share a clock, and measuring it twice would only add error.</summary>
    public double Convert(double timestamp, LslClock other) =>
        Host == other.Host && Math.Abs(Offset - other.Offset) <= Uncertainty + other.Uncertainty ? timestamp : timestamp + Offset - other.Offset;
}

/// <summary>The marker streams of a recording. They may come and go, and are kept while the signal is away.</summary>
/// <param name="names">Those that are wanted, or <see cref="All"/>.</param>
internal sealed class LslMarkers(string[] names, LslResolver resolver, TimeProvider time) : IDisposable
{
    public const string All = "all";

    private const int MostStreams = 16, MostChannels = 64, MostWaiting = 10_000, MaxTextLength = 4096;
    private const double SearchSeconds = 0.5;

    /// <summary>A marker further from the signal than this was not stamped by the LSL clock.</summary>
    private const double MostAheadSeconds = 60, MostBehindSeconds = 7 * 24 * 3600;

    private readonly List<(LslStream Stream, LslInlet Inlet)> open = [];
    private readonly List<(double Timestamp, LslClock Clock, string Text)> waiting = [];
    private double searchAt = double.NegativeInfinity;

    public bool HasWaiting => waiting.Count > 0;

    public bool HasStreams => open.Count > 0;

    /// <summary>Joins the streams that have appeared. Each takes about a second, in which its clock is measured.</summary>
    public void Search()
    {
        var began = time.Seconds();
        foreach (var (stream, sighting) in names.Length > 0 ? LslStream.SeenBy(resolver) : [])
        {
            var isWanted = names.Contains(stream.Name) || (names.Contains(All) && stream.Type.Equals("Markers", StringComparison.OrdinalIgnoreCase));
            if (isWanted && !stream.IsSignal && stream.ChannelCount is >= 1 and <= MostChannels && open.Count < MostStreams && !open.Exists(known => known.Stream.Identity == stream.Identity))
            {
                Join(stream, new(sighting));
            }
        }

        // A stream that is seen but cannot be reached must leave most of the time to the signal.
        searchAt = time.Seconds() + Math.Max(SearchSeconds, 3 * (time.Seconds() - began));
    }

    public void Collect(IDeviceFeed feed)
    {
        open.RemoveAll(source => !Drain(source.Stream, source.Inlet));
        if (names.Length > 0 && time.Seconds() >= searchAt)
        {
            Search();
            var absent = names.Where(name => name != All && !open.Exists(source => source.Stream.Name == name)).ToList();
            feed.Warn("markers", absent.Count > 0 ? $"No marker stream is there by the name {string.Join(" or ", absent)}." : null);
        }
    }

    /// <summary>Marks those that the signal has reached.</summary>
    /// <param name="undelivered">How many of the history's samples the feed has yet to get.</param>
    public void Place(LslHistory history, LslClock signalClock, int undelivered, StreamLayout layout, IDeviceFeed feed) => waiting.RemoveAll(marker =>
    {
        var timestamp = marker.Clock.Convert(marker.Timestamp, signalClock);
        var isPlausible = timestamp - history.Latest is > -MostBehindSeconds and < MostAheadSeconds;
        if (isPlausible && timestamp > history.Latest)
        {
            return false;
        }

        feed.Warn("marker clock", isPlausible ? null : "Markers and signal are not stamped by LSL's clock, so markers are placed where they arrive.");
        feed.Mark(new(layout.SecondsAt(undelivered + (isPlausible ? history.SlotOf(timestamp) : -1)), 0, Marker.Stimulus, marker.Text));
        return true;
    });

    public void Dispose() => open.ForEach(source => source.Inlet.Dispose());

    private void Join(LslStream stream, LslInlet inlet)
    {
        try
        {
            inlet.Subscribe();
            inlet.ClockOffset();
            open.Add((stream, inlet));
        }
        catch (IOException)
        {
            // A stream stays in sight for some seconds after it has gone.
            inlet.Dispose();
        }
    }

    private bool Drain(LslStream stream, LslInlet inlet)
    {
        try
        {
            var clock = LslClock.Of(inlet, stream);
            while (waiting.Count < MostWaiting && inlet.PullText(stream.ChannelCount) is var (timestamp, values))
            {
                var text = string.Join(", ", values);
                waiting.Add((timestamp, clock, text[..Math.Min(text.Length, MaxTextLength)]));
            }

            return true;
        }
        catch (IOException)
        {
            inlet.Dispose();
            return false;
        }
    }
}
