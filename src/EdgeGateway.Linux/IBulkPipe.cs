namespace EdgeGateway.Linux;

/// <summary>A USB device's pair of bulk endpoints, used by one thread. The host goes on reading between calls.</summary>
internal interface IBulkPipe : IDisposable
{
    /// <summary>How much can wait to be collected. More than that is an <see cref="IOException"/>, as bytes may then be missing.</summary>
    const int QueueBytes = 6 << 20;

    void Write(ReadOnlySpan<byte> bytes);

    /// <returns>The next bytes, valid until the next call; none if the device sent nothing in time.</returns>
    ReadOnlySpan<byte> Read(TimeSpan timeout);
}
