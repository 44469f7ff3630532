namespace EdgeGateway.Signals.Filters;

/// <summary>Keeps the frames whose position is a multiple of a factor, after removing what would alias.</summary>
internal sealed class Decimator
{
    private const int Order = 8;

    // In output rates. Whatever would fold to below this corner is at least 43 dB down.
    private const double Corner = 0.35;

    private readonly BiquadCascade antiAlias;

    public Decimator(int channels, int factor)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(factor, 1);
        Factor = factor;
        var chain = factor == 1 ? [] : FilterDesign.ButterworthLowPass(Order, Corner, rateHz: factor);
        antiAlias = new([.. Enumerable.Repeat(chain, channels)]);
    }

    public int Factor { get; }

    /// <inheritdoc cref="BiquadCascade.Stride"/>
    public int Stride => antiAlias.Stride;

    public void Restart() => antiAlias.Restart();

    /// <summary>Works in place, and returns the frames that are kept.</summary>
    /// <param name="position">The position of the first frame.</param>
    public Span<double> Process(Span<double> frames, long position)
    {
        antiAlias.Process(frames);
        var kept = 0;
        for (var frame = (Factor - (position % Factor)) % Factor; frame * Stride < frames.Length; frame += Factor)
        {
            frames.Slice((int)frame * Stride, Stride).CopyTo(frames[kept..]);
            kept += Stride;
        }

        return frames[..kept];
    }
}
