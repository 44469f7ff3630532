using System.Buffers.Binary;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Signals;
using static EdgeGateway.Devices.Cyton.CytonProtocol;

namespace EdgeGateway.Devices.Cyton;

/// <summary>Makes samples of packets: one of each, or with a Daisy one of an odd packet and the even one after it.</summary>
internal sealed class CytonDecoder(int channels) : IPacketDecoder
{
    /// <summary>How long a command may take to restart the stream, and how long the restarts of one batch of commands go on.</summary>
    private const double RestartDueSeconds = 3, RestartingSeconds = 0.5;
    private const int FreshCounters = 16;

    /// <summary>Halves that come further apart may have a whole turn of the counter between them.</summary>
    private const double PairingSeconds = 0.5;

    private readonly int[] sample = new int[channels + Axes];
    private readonly byte[] highBytes = new byte[Axes];
    private double restartsUntil = double.NegativeInfinity;
    private double? firstHalfAt;

    /// <summary>Packets since the last sample, lost or not; null where no sample has come since the start or a restart.</summary>
    private long? packetsSinceSample;
    private bool hasJunk;

    public PacketShape Shape => CytonProtocol.Shape;

    /// <summary>A command is about to reset the counter. Packets of the old count are still under way.</summary>
    public void ExpectRestart(double now) => restartsUntil = now + RestartDueSeconds;

    public void Decode(Packet packet, SampleBatch batch)
    {
        var counter = packet.Bytes[CounterOffset];
        if (packet.ArrivedAt < restartsUntil && (packet.Missing > 0 || packet.FollowsJunk || counter == 0))
        {
            batch.Break(GapCause.DeviceRestarted);
            (packetsSinceSample, firstHalfAt) = (null, null);
            restartsUntil = counter < FreshCounters && packet.Missing > FreshCounters ? Math.Min(restartsUntil, packet.ArrivedAt + RestartingSeconds) : restartsUntil;
        }

        packetsSinceSample += packet.Missing + 1;
        hasJunk |= packet.FollowsJunk;
        ReadAccelerometer(packet.Bytes[AuxOffset..]);
        if (ReadChannels(packet, isSecondHalf: channels == DaisyChannels && byte.IsEvenInteger(counter)))
        {
            batch.Skip((packetsSinceSample / (channels / BoardChannels)) - 1 ?? 0, hasJunk);
            batch.Add(sample, packet.ArrivedAt);
            (packetsSinceSample, hasJunk) = (0, false);
        }
    }

    /// <returns>Whether the sample is whole.</returns>
    private bool ReadChannels(Packet packet, bool isSecondHalf)
    {
        var words = sample.AsSpan(isSecondHalf ? BoardChannels : 0, BoardChannels);
        for (var i = 0; i < words.Length; i++)
        {
            words[i] = BinaryPrimitives.ReadInt32BigEndian(packet.Bytes[(SamplesOffset + (3 * i))..]) >> 8;
        }

        var isWhole = channels == BoardChannels || (isSecondHalf && packet.Missing == 0 && packet.ArrivedAt - firstHalfAt < PairingSeconds);
        firstHalfAt = isSecondHalf ? null : packet.ArrivedAt;
        return isWhole;
    }

    private void ReadAccelerometer(ReadOnlySpan<byte> aux)
    {
        const byte StampSetFooter = 0xC3, StampedFooter = 0xC4;
        if (aux[^1] == AccelerometerFooter && aux[..^1].ContainsAnyExcept((byte)0))
        {
            for (var axis = 0; axis < Axes; axis++)
            {
                sample[channels + axis] = BinaryPrimitives.ReadInt16BigEndian(aux[(2 * axis)..]);
            }
        }
        else if (aux[^1] is StampSetFooter or StampedFooter && aux[0] is >= (byte)'X' and <= (byte)'Z')
        {
            highBytes[aux[0] - 'X'] = aux[1];
        }
        else if (aux[^1] is StampSetFooter or StampedFooter && aux[0] is >= (byte)'x' and <= (byte)'z')
        {
            sample[channels + aux[0] - 'x'] = (short)((highBytes[aux[0] - 'x'] << 8) | aux[1]);
        }
    }
}
