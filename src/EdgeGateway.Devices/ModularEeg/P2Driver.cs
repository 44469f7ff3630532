using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.ModularEeg;

internal sealed class P2Driver(SerialConnection connection, StreamLayout layout, DeviceTraits traits) : IDriver
{
    private readonly PacketParser parser = new(new P2Decoder(layout.Channels.Count - 1), layout);

    public StreamLayout Layout => layout;

    public DeviceTraits Traits => traits;

    public bool Read(IDeviceFeed feed)
    {
        connection.Pump(parser, feed);
        return true;
    }

    public void Dispose() => connection.Dispose();
}
