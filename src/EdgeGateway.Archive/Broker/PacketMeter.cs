using EdgeGateway.Link;

namespace EdgeGateway.Archive.Broker;

/// <summary>Follows the MQTT packets in one client's bytes, to refuse a large one before memory is taken for it, and to pace a flood.</summary>
internal sealed class PacketMeter(TimeProvider time)
{
    public const int MaxFirstPacketBytes = 16 << 10;
    public const int PacketsPerSecond = 500;
    public const int BytesPerSecond = 16 << 20;

    private static readonly TimeSpan Burst = TimeSpan.FromSeconds(1);

    private readonly long began = time.GetTimestamp();
    private TimeSpan paidUntil;
    private long packets;
    private int headerBytes;
    private int length;
    private int bodyLeft;

    /// <returns>How long the client must wait for having sent these bytes.</returns>
    /// <exception cref="IOException">A packet is too large, or its length is malformed.</exception>
    public TimeSpan Count(ReadOnlySpan<byte> bytes)
    {
        var (before, seconds) = (packets, (double)bytes.Length / BytesPerSecond);
        while (!bytes.IsEmpty)
        {
            var skipped = Math.Min(bodyLeft, bytes.Length);
            bodyLeft -= skipped;
            if (skipped == 0)
            {
                TakeHeader(bytes[0]);
            }

            bytes = bytes[Math.Max(1, skipped)..];
        }

        var now = time.GetElapsedTime(began);
        paidUntil = (paidUntil > now ? paidUntil : now) + TimeSpan.FromSeconds(seconds + ((double)(packets - before) / PacketsPerSecond));
        return paidUntil - now > Burst ? paidUntil - now - Burst : TimeSpan.Zero;
    }

    /// <summary>A byte of type, then up to four of length, seven bits each (MQTT 5, section 2.1.4).</summary>
    private void TakeHeader(byte next)
    {
        if (headerBytes++ == 0)
        {
            return;
        }

        length |= (next & 0x7F) << (7 * (headerBytes - 2));
        var (limit, isLast) = (packets == 0 ? MaxFirstPacketBytes : Topics.MaxMessageBytes, next < 0x80);
        if (length > limit || (!isLast && headerBytes == 5))
        {
            throw new IOException($"An MQTT packet is larger than {limit} bytes.");
        }

        if (isLast)
        {
            (bodyLeft, length, headerBytes) = (length, 0, 0);
            packets++;
        }
    }
}
