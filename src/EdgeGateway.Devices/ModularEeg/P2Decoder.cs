using System.Buffers.Binary;
using EdgeGateway.Devices.Serial;

namespace EdgeGateway.Devices.ModularEeg;

/// <summary>Makes a sample of each packet: the first so many channels, then the switches.</summary>
internal sealed class P2Decoder(int channels) : IPacketDecoder
{
    public const int PacketLength = 17, CounterOffset = 3, SamplesOffset = 4;
    public const int Channels = 6, MaxCount = 1023, Midpoint = 512;

    private readonly int[] sample = new int[channels + 1];

    public static ReadOnlySpan<byte> Header => [0xA5, 0x5A, 0x02];

    public PacketShape Shape { get; } = new(PacketLength, CounterOffset, Fits);

    public void Decode(Packet packet, SampleBatch batch)
    {
        for (var channel = 0; channel < channels; channel++)
        {
            sample[channel] = Count(packet.Bytes, channel);
        }

        sample[^1] = packet.Bytes[^1];
        batch.Skip(packet.Missing, packet.FollowsJunk);
        batch.Add(sample, packet.ArrivedAt);
    }

    private static int Count(ReadOnlySpan<byte> packet, int channel) => BinaryPrimitives.ReadUInt16BigEndian(packet[(SamplesOffset + (2 * channel))..]);

    private static bool Fits(ReadOnlySpan<byte> packet)
    {
        var fits = packet.StartsWith(Header);
        for (var channel = 0; fits && channel < Channels; channel++)
        {
            fits = Count(packet, channel) <= MaxCount;
        }

        return fits;
    }
}
