namespace EdgeGateway.Devices.Serial;

/// <summary>Packets of one length, with a counter of one byte and no checksum.</summary>
/// <param name="Fits">Whether so many bytes have the fixed parts of a packet.</param>
internal sealed record PacketShape(int Length, int CounterOffset, Func<ReadOnlySpan<byte>, bool> Fits);

/// <summary>A packet that is believed. Its bytes are valid until the framer is next called.</summary>
internal readonly ref struct Packet(ReadOnlySpan<byte> bytes, int missing, bool followsJunk, double arrivedAt)
{
    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    /// <summary>How many packets the counter passed over before this one.</summary>
    public int Missing => missing;

    public bool FollowsJunk => followsJunk;

    public double ArrivedAt => arrivedAt;
}

/// <summary>
/// Finds packets among noise. Fixed bytes turn up in samples and noise too, so a packet is judged by its neighbours:
/// its counter must lie between theirs, and the next one must not begin inside it. What stays doubtful is dropped.
/// </summary>
internal sealed class PacketFramer(PacketShape shape)
{
    public const int CounterPeriod = 256;

    /// <summary>How far the next packet may be, in bytes and in counts, and still vouch for one.</summary>
    private const int MostJunk = 128, MostStep = 16;

    private byte[] bytes = [];
    private double[] arrivals = [];
    private int start;
    private int end;
    private (byte Counter, byte LastByte)? previous;
    private bool hasJunk;

    private int Window => (2 * shape.Length) + MostJunk;

    public void Add(ReadOnlySpan<byte> more, double arrivedAt)
    {
        Array.Copy(bytes, start, bytes, 0, end - start);
        Array.Copy(arrivals, start, arrivals, 0, end - start);
        (start, end) = (0, end - start + more.Length);
        if (end > bytes.Length)
        {
            Array.Resize(ref bytes, 2 * end);
            Array.Resize(ref arrivals, 2 * end);
        }

        more.CopyTo(bytes.AsSpan(end - more.Length));
        arrivals.AsSpan(end - more.Length, more.Length).Fill(arrivedAt);
    }

    /// <param name="isPaused">Nothing more is coming for now, so the last packet cannot wait for its neighbour.</param>
    public bool TryTake(bool isPaused, out Packet packet)
    {
        packet = default;
        for (; end - start >= shape.Length; start++, hasJunk = true)
        {
            var rest = bytes.AsSpan(start, Math.Min(end - start, Window));
            if (!StartsPacket(rest))
            {
                continue;
            }

            var (counter, last) = (rest[shape.CounterOffset], shape.Length - 1);
            var missing = previous is { } before ? (byte)(counter - before.Counter - 1) : 0;
            var isInStep = previous is not null && missing == 0 && StartsPacket(rest[shape.Length..]) && rest[shape.Length + shape.CounterOffset] == (byte)(counter + 1);
            if (!isInStep && !isPaused && rest.Length < Window)
            {
                return false;
            }

            if (isInStep || IsCredible(rest, missing))
            {
                packet = new(rest[..shape.Length], missing, hasJunk, arrivals[start + last]);
                (previous, hasJunk, start) = ((counter, rest[last]), false, start + shape.Length);
                return true;
            }
        }

        return false;
    }

    private bool StartsPacket(ReadOnlySpan<byte> rest) => rest.Length >= shape.Length && shape.Fits(rest[..shape.Length]);

    private bool IsCredible(ReadOnlySpan<byte> rest, int missing)
    {
        var (nextAt, step) = FindNext(rest, missing);
        var isRepeat = missing == CounterPeriod - 1;
        if (nextAt < shape.Length || step <= 0 || isRepeat)
        {
            return false;
        }

        var isExpected = previous is not null && missing == 0;
        if (nextAt == shape.Length)
        {
            return isExpected || step <= MostStep || !hasJunk;
        }

        // Junk that ends as packets do may be this packet's true end, pushed back by noise or spliced on by a loss.
        var usualEnd = previous?.LastByte ?? rest[shape.Length - 1];
        return (isExpected || step <= MostStep) && rest[shape.Length - 1] == usualEnd && (nextAt == rest.Length || rest[nextAt - 1] != usualEnd);
    }

    /// <summary>Of all else that looks like a packet, the one whose counter comes first, and how far on from this one's that is.</summary>
    private (int At, int Step) FindNext(ReadOnlySpan<byte> rest, int missing)
    {
        var (expected, next) = (rest[shape.CounterOffset] - missing, (At: rest.Length, Step: int.MaxValue));
        for (var at = 1; at < rest.Length; at++)
        {
            if (StartsPacket(rest[at..]) && (byte)(rest[at + shape.CounterOffset] - expected) - missing is var step && step < next.Step)
            {
                next = (at, step);
            }
        }

        return next;
    }
}
