namespace EdgeGateway.Journal.Codec;

/// <summary>Everything that encoder and decoder both know as they go through a segment's channels.</summary>
internal sealed class SegmentModel
{
    private readonly Scratch<int> sums = new();

    public History History { get; } = new();

    public Holds Holds { get; } = new();

    public Predictor Predictor { get; } = new();

    public ScaleMix Mix { get; } = new();

    public Surprise Surprise { get; } = new();

    /// <summary>The length of the last channel's first sample, which the next one's is likely to share.</summary>
    public int FirstBits { get; set; }

    /// <summary>Room for the predictor's sum at each difference.</summary>
    public Span<int> Sums => sums.Take(History.Length);

    public void Reset(int channels, int samples)
    {
        History.Reset(channels, samples);
        Surprise.Reset(samples - 1);
        Mix.Reset();
        FirstBits = 8;
    }
}
