namespace EdgeGateway.Devices.Network;

/// <summary>Bytes that wait to become a whole message. It grows with what came, never on a header's word, and leaves no copies behind.</summary>
internal sealed class ReceiveBuffer
{
    private const int LeastRoom = 1 << 16;

    private byte[] bytes = new byte[2 * LeastRoom];
    private int start;
    private int end;

    public Span<byte> Pending => bytes.AsSpan(start..end);

    /// <summary>Room to receive into. Earlier spans are no longer valid.</summary>
    public Span<byte> Room()
    {
        if (bytes.Length - end < LeastRoom)
        {
            var (old, length) = (bytes, end - start);
            bytes = old.Length - length < LeastRoom ? new byte[2 * old.Length] : old;
            old.AsSpan(start, length).CopyTo(bytes);
            old.AsSpan(bytes == old ? length : 0).Clear();
            (start, end) = (0, length);
        }

        return bytes.AsSpan(end, LeastRoom);
    }

    public void Commit(int count) => end += count;

    public void Append(ReadOnlySpan<byte> more)
    {
        for (int count; !more.IsEmpty; more = more[count..])
        {
            count = Math.Min(more.Length, LeastRoom);
            more[..count].CopyTo(Room());
            Commit(count);
        }
    }

    public void Consume(int count) => start += count;

    public void Wipe()
    {
        Array.Clear(bytes);
        start = end = 0;
    }
}
