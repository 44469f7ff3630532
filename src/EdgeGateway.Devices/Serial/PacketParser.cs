using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Serial;

/// <summary>What one device's packets mean.</summary>
internal interface IPacketDecoder
{
    PacketShape Shape { get; }

    void Decode(Packet packet, SampleBatch batch);
}

/// <summary>Turns bytes into samples and gaps. It touches no port and reads no clock.</summary>
internal sealed class PacketParser(IPacketDecoder decoder, StreamLayout layout)
{
    private readonly PacketFramer framer = new(decoder.Shape);
    private readonly SampleBatch batch = new(layout);

    public void Parse(ReadOnlySpan<byte> bytes, double arrivedAt, IDeviceFeed feed)
    {
        framer.Add(bytes, arrivedAt);
        Deliver(isPaused: false, feed);
    }

    /// <summary>Call when the line pauses or ends: the last packet is still waiting for the next to vouch for it.</summary>
    public void Flush(IDeviceFeed feed) => Deliver(isPaused: true, feed);

    private void Deliver(bool isPaused, IDeviceFeed feed)
    {
        batch.Begin(feed);
        while (framer.TryTake(isPaused, out var packet))
        {
            decoder.Decode(packet, batch);
        }

        batch.Send();
    }
}
