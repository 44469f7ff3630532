using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Network;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Rda;

/// <summary>One acquisition, from a start message to a stop message. The connection may outlast it.</summary>
/// <param name="earlier">Impedances that were measured before the start.</param>
internal sealed class RdaDriver(TcpLink link, StreamLayout started, RdaType dataType, Queue<ElectrodeImpedance[]> earlier) : IDriver
{
    private readonly SampleBlock block = new(0, started.As(dataType));
    private readonly List<RdaMarker> markers = [];
    private readonly RdaBlockCounter counter = new(started);
    private double lastDataAt = link.ArrivedAt;
    private bool wasMeasuring;
    private bool leavesLinkOpen;

    public StreamLayout Layout => block.Layout;

    public DeviceTraits Traits { get; } = new("Brain Products RDA") { CounterPeriod = DeviceTraits.NeverWraps, LatenessSeconds = 0.5, ReportsImpedance = true };

    public bool Read(IDeviceFeed feed)
    {
        while (earlier.TryDequeue(out var electrodes))
        {
            feed.Report(electrodes);
        }

        if (!RdaMessage.TryPeek(link.Buffer, out _) && !link.Receive() && link.HasEnded)
        {
            throw new IOException("The RDA server closed the connection without a stop message.");
        }

        while (RdaMessage.TryPeek(link.Buffer, out var message))
        {
            Handle(message, feed);
            link.Buffer.Consume(message.Length);
            if (message.Type == RdaType.Stop)
            {
                leavesLinkOpen = true;
                return false;
            }
        }

        return true;
    }

    public void Dispose()
    {
        if (!leavesLinkOpen)
        {
            link.Dispose();
        }
    }

    private void Handle(RdaMessage message, IDeviceFeed feed)
    {
        switch (message.Type)
        {
            case RdaType.Int16Data or RdaType.FloatData:
                Deliver(message.Type == dataType ? message.Body : throw new InvalidDataException("The RDA server changed its type of samples."), feed);
                break;
            case RdaType.Start when RdaParser.Start(message.Body) is var next && (next.RateHz != started.RateHz || !next.Channels.SequenceEqual(started.Channels)):
                // The message stays in the buffer for the next driver.
                leavesLinkOpen = true;
                throw new IOException("The RDA server started again with another set-up.");
            case RdaType.Impedance:
                wasMeasuring = true;
                feed.Report(RdaParser.Impedances(message.Body));
                feed.KeepAlive();
                break;
            case RdaType.ImpedanceStart:
                wasMeasuring = true;
                break;
            case RdaType.KeepAlive:
                feed.KeepAlive();
                break;
        }
    }

    private void Deliver(ReadOnlySpan<byte> body, IDeviceFeed feed)
    {
        var number = RdaParser.Data(body, block, markers);
        counter.Count(number, block.Count, feed);

        // No blocks are made, or numbered, while the amplifier measures impedances.
        if (wasMeasuring && link.ArrivedAt - lastDataAt - Layout.SecondsAt(block.Count) > Traits.LatenessSeconds)
        {
            feed.Break(GapCause.DeviceStopped);
        }

        (wasMeasuring, lastDataAt) = (false, link.ArrivedAt);
        foreach (var marker in markers)
        {
            // As in BrainVision files, a marker of one point is an instant.
            feed.Mark(new(Layout.SecondsAt(marker.Position), marker.Points > 1 ? Layout.SecondsAt(marker.Points) : 0, marker.Type, marker.Description)
            {
                Channel = Layout.Channels.ElementAtOrDefault(marker.Channel)?.Name,
            });
        }

        feed.Add(block, link.ArrivedAt);
    }
}
