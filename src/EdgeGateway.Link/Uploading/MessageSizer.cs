namespace EdgeGateway.Link.Uploading;

/// <summary>Keeps a message to about a second of the link's time, so that a marker never waits long behind one.</summary>
internal sealed class MessageSizer(int mostBytes)
{
    private const int LeastBytes = 4 << 10;
    private const int FirstBytes = 32 << 10;

    public int TargetBytes { get; private set; } = Math.Min(mostBytes, FirstBytes);

    /// <summary>A message of this size took so long to reach the broker.</summary>
    public void Observe(int bytes, TimeSpan took)
    {
        // A small message tells of the link's delay, not of its width.
        if (bytes >= TargetBytes / 2)
        {
            var inOneSecond = bytes / Math.Max(took.TotalSeconds, 1e-3);
            TargetBytes = (int)Math.Min(mostBytes, Math.Max(LeastBytes, Math.Min(inOneSecond, 2.0 * Math.Max(TargetBytes, bytes))));
        }
    }
}
