using System.Runtime.InteropServices;
using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Sharing;

/// <summary>Offers an acquisition to the Lab Streaming Layer: an outlet for each stream, and one for the markers.</summary>
internal sealed class LslFeed : ISignalConsumer
{
    private const int MaxWaitingMarkers = 100_000;

    /// <summary>liblsl discards what a closing outlet has not sent, and cannot be asked whether there is any.</summary>
    private static readonly TimeSpan Lingering = TimeSpan.FromSeconds(0.5);

    /// <summary>The streams' in order, and then the markers'.</summary>
    private readonly List<LslOutlet> outlets = [];
    private readonly SampleClock[] clocks;
    private readonly double clockOffset = Liblsl.Clock() - TimeProvider.System.Seconds();
    private readonly PriorityQueue<Marker, (double Onset, long Order)> markers = new();
    private long markersSeen;
    private double[] row = [];
    private float[] frames = [];

    public LslFeed(string name, string gateway, IReadOnlyList<StreamLayout> streams)
    {
        clocks = [.. streams.Select(_ => new SampleClock())];
        try
        {
            foreach (var (index, layout) in streams.Index())
            {
                var own = index == 0 ? name : $"{name}-{index + 1}";
                outlets.Add(new(own, "EEG", $"{gateway}/{own}", layout.RateHz, LslFormat.Float32, [.. layout.Channels.Select(Describe)]));
            }

            outlets.Add(new($"{name}-markers", "Markers", $"{gateway}/{name}-markers", 0, LslFormat.String, [[("label", "Marker")]]));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Add(SignalItem item, double at)
    {
        switch (item)
        {
            case SampleBlock block:
                clocks[block.Stream].Observe(block.Layout.SecondsAt(block.End), at);
                Push(block);
                while (block.Stream == 0 && markers.TryPeek(out var due, out _) && due.OnsetSeconds < block.Layout.SecondsAt(block.End))
                {
                    outlets[^1].Push(markers.Dequeue().Description, Timestamp(0, due.OnsetSeconds));
                }

                break;
            case Gap { Accuracy: not GapAccuracy.Exact } gap:
                clocks[gap.Stream].Restart();
                break;
            case Marker marker when markers.Count < MaxWaitingMarkers:
                // It waits for its sample, so that both are stamped by the same line.
                markers.Enqueue(marker, (marker.OnsetSeconds, markersSeen++));
                break;
        }
    }

    public void Dispose()
    {
        if (outlets.Exists(outlet => outlet.HasConsumers))
        {
            Thread.Sleep(Lingering);
        }

        outlets.ForEach(outlet => outlet.Dispose());
    }

    private static IReadOnlyList<(string, string)> Describe(Channel channel) =>
    [
        ("label", channel.Name),
        ("unit", Units.MicrovoltsPer(channel.Unit) is null ? channel.Unit : "microvolts"),
        ("type", channel.Kind switch { ChannelKind.Eeg => "EEG", ChannelKind.Ecg => "ECG", ChannelKind.Eog => "EOG", ChannelKind.Emg => "EMG", ChannelKind.Status => "Trigger", _ => "Misc" }),
    ];

    private double Timestamp(int stream, double seconds) => clocks[stream].Line is { } line
        ? clockOffset + line.At + ((seconds - line.Seconds) * line.Pace)
        : throw new InvalidOperationException("No sample has set the clock.");

    private void Push(SampleBlock block)
    {
        var channels = block.Layout.Channels.Count;
        row = row.Length >= block.Count ? row : new double[block.Count];
        frames = frames.Length >= block.Count * channels ? frames : new float[block.Count * channels];
        for (var channel = 0; channel < channels; channel++)
        {
            block.ReadPhysical(channel, row);
            var factor = Units.MicrovoltsPer(block.Layout.Channels[channel].Unit) ?? 1;
            for (var i = 0; i < block.Count; i++)
            {
                frames[(i * channels) + channel] = (float)(row[i] * factor);
            }
        }

        for (var i = 0; i < block.Count; i++)
        {
            outlets[block.Stream].Push(MemoryMarshal.AsBytes(frames.AsSpan(i * channels, channels)), Timestamp(block.Stream, block.Layout.SecondsAt(block.Position + i)), isLast: i == block.Count - 1);
        }
    }
}
