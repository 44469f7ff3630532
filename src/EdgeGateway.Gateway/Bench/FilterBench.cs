using EdgeGateway.Signals.Filters;

namespace EdgeGateway.Gateway.Bench;

/// <summary>64 channels through 4 biquads in double precision, a second of signal at a time, with the state carried on.</summary>
internal static class FilterBench
{
    public const int Channels = 64;
    public const int Frames = 1000;

    private const double RateHz = 1000;

    public static IReadOnlyList<Biquad> Sections { get; } =
        [.. FilterDesign.ButterworthHighPass(2, 0.5, RateHz), FilterDesign.Notch(50, 2, RateHz), .. FilterDesign.ButterworthLowPass(4, 70, RateHz)];

    public static BiquadCascade NewCascade() => new([.. Enumerable.Repeat(Sections, Channels)]);

    /// <summary>Full-scale noise, frame after frame, after a frame of zeros.</summary>
    public static double[] Noise()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, Channels * Frames).Select(index => index < Channels ? 0 : (2 * random.NextDouble()) - 1)];
    }

    /// <summary>The copy counts too, as SciPy also leaves its input alone.</summary>
    public static double SamplesPerSecond()
    {
        var (cascade, input, frames) = (NewCascade(), Noise(), new double[Channels * Frames]);
        return input.Length / CpuTime.Of(() =>
        {
            input.CopyTo(frames, 0);
            cascade.Process(frames);
        });
    }
}
