using EdgeGateway.Journal.Codec;
using EdgeGateway.Link.Messages;
using EdgeGateway.Signals;
using EdgeGateway.Signals.Monitoring;

namespace EdgeGateway.Gateway.Status;

internal sealed record LiveSettings(MonitorSettings Monitor)
{
    /// <summary>Without the preview, quality and impedance go out only when an electrode's state changes, and twice a minute.</summary>
    public bool SendsPreview { get; init; } = true;

    /// <summary>Makes the preview near-lossless, within this many µV.</summary>
    public double? PreviewErrorUv { get; init; }
}

/// <summary>Derives preview, quality and impedance messages from a recording's items, on the recorder's thread.</summary>
/// <param name="originSeconds">Where on the recording's timeline the source's second 0 lies.</param>
internal sealed class LiveView(Guid recording, RecordingHeader header, double originSeconds, LiveSettings settings, ElectrodeWatch watch, LiveOutbox outbox, TimeProvider time)
{
    private const int MaxPreviewValues = 32768;
    private static readonly TimeSpan QuietInterval = TimeSpan.FromSeconds(30);

    private readonly SignalMonitor[] monitors = [.. header.Streams.Select(layout => new SignalMonitor(layout, settings.Monitor))];
    private readonly Dictionary<(string Leaf, int Stream), (int Signature, long At)> lastPosted = [];
    private BlockEncoder? previewEncoder;

    public void Add(SignalItem item)
    {
        if (item is SampleBlock block && block.Stream < monitors.Length)
        {
            monitors[block.Stream].Add(block);
        }
        else if (item is ImpedanceCheck check)
        {
            watch.Add(check);
            var readings = check.Electrodes.Select(electrode => new ElectrodeReading(electrode.Name, electrode.Kiloohms is { } value && double.IsFinite(value) ? Math.Round(value, 1) : null)).ToList();
            Post(new ImpedanceMessage(recording, Math.Round(originSeconds + check.OnsetSeconds, 3), readings), 0, readings.Select(reading => reading.Kiloohms is null));
        }
    }

    public void Publish()
    {
        for (var stream = 0; stream < monitors.Length; stream++)
        {
            if (monitors[stream].TakeReport() is not { Channels.Count: > 0 } report)
            {
                continue;
            }

            var quality = report.Channels.Select(channel => new QualityReading(channel.Name, channel.Unit, Rounded(channel.Rms), Rounded(channel.MainsRms), channel.Flat, channel.Railed)).ToList();
            watch.Add(quality);
            Post(new QualityMessage(stream, quality), stream, quality.Select(channel => channel.Flat || channel.Railed));
            if (settings.SendsPreview)
            {
                var shown = report.Channels.Take(MaxPreviewValues / Math.Max(1, report.Channels[0].Preview.Length));
                var preview = new PreviewMessage(stream, originSeconds + report.OnsetSeconds, report.PreviewRateHz, [.. shown.Select(PreviewOf)]);
                var isCoded = settings.PreviewErrorUv is not null && report.Channels[0].Preview.Length > 0;
                outbox.Post(isCoded ? CodedPreview.Pack(preview, settings.PreviewErrorUv!.Value, previewEncoder ??= new()) : preview, stream);
            }
        }
    }

    /// <summary>To about three digits of <paramref name="scale"/>, which keeps the JSON short in any unit.</summary>
    private static double Rounded(double value, double? scale = null) =>
        Math.Round(value, Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Max(scale ?? value, 1e-9))), 0, 12));

    private ChannelPreview PreviewOf(ChannelReport channel) =>
        new(channel.Name, channel.Unit, settings.PreviewErrorUv is null ? Array.ConvertAll(channel.Preview, value => (float)Rounded(value, channel.Rms)) : channel.Preview);

    private void Post(LiveMessage message, int stream, IEnumerable<bool> troubled)
    {
        var signature = troubled.Aggregate(0, HashCode.Combine);
        if (settings.SendsPreview || !lastPosted.TryGetValue((message.Leaf(), stream), out var last) || last.Signature != signature || time.GetElapsedTime(last.At) >= QuietInterval)
        {
            lastPosted[(message.Leaf(), stream)] = (signature, time.GetTimestamp());
            outbox.Post(message, stream);
        }
    }
}
