namespace EdgeGateway.Journal.Codec;

/// <summary>The differences of the current channel and of those that it may refer to, with zeros before and after each.</summary>
internal sealed class History
{
    public const int MaxDistance = 127;

    private const int Margin = Predictor.MaxOrder;

    private readonly Scratch<int> ring = new();
    private int slots;

    /// <summary>Differences in each channel: one fewer than its samples.</summary>
    public int Length { get; private set; }

    /// <summary>How many earlier channels the current one may refer to.</summary>
    public int Available => Math.Min(Kept, MaxDistance);

    /// <summary>How many channels of this segment were kept so far.</summary>
    public int Kept { get; private set; }

    public Span<int> Current => Lagged(0, 0);

    /// <summary>The current channel, after <see cref="Predictor.MaxOrder"/> zeros.</summary>
    public Span<int> CurrentWithPast => Slot(0)[..^1];

    private int Stride => Margin + Length + 1;

    public void Reset(int channels, int samples)
    {
        (slots, Length, Kept) = (Math.Min(channels, MaxDistance + 1), samples - 1, 0);
        ring.Take(slots * Stride).Clear();
    }

    /// <summary>The channel <paramref name="distance"/> back, delayed by <paramref name="lag"/> samples.</summary>
    public Span<int> Lagged(int distance, int lag) => Slot(distance).Slice(Margin - lag, Length);

    public void Keep() => Kept++;

    private Span<int> Slot(int distance) => ring.Take(slots * Stride).Slice((Kept - distance) % slots * Stride, Stride);
}
