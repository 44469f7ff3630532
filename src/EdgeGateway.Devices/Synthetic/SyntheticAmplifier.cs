using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Synthetic;

/// <summary>
/// Digitises a <see cref="Subject"/>. A sample depends only on the settings and its position.
/// The subject is evaluated at knots a few hundred times a second and interpolated, so high rates cost little.
/// </summary>
internal sealed class SyntheticAmplifier
{
    // An ADS1299 at gain 24: ±187.5 mV over 24 bits.
    private const double MicrovoltsPerCount = 187_500.0 / (1 << 23);
    private const double NoiseMicrovolts = 0.8;
    private const double KnotRateHz = 500;

    private static readonly RawRange Range = RawRange.Signed(24);

    private readonly double mainsHz;
    private readonly Noise noise;
    private readonly int knotSpacing;
    private readonly double[] hum;
    private double[] before;
    private double[] after;
    private long afterKnot = -1;

    public SyntheticAmplifier(int channels, double rateHz, int seed, double mainsHz)
    {
        var root = new Noise((ulong)seed);
        (this.mainsHz, noise, Subject) = (mainsHz, root.Fork(0), new(channels, root.Fork(1)));
        knotSpacing = Math.Max(1, (int)(rateHz / KnotRateHz));
        (hum, before, after) = (new double[knotSpacing], new double[channels], new double[channels]);
        Layout = new(rateHz, SampleType.Integer, [.. Subject.Names.Select(Describe)]);
    }

    public Subject Subject { get; }

    public Stimulation Stimulation { get; init; } = new();

    public StreamLayout Layout { get; }

    /// <summary>Fills a block of this layout, at the block's own position and length.</summary>
    public void Fill(SampleBlock block)
    {
        for (var done = 0; done < block.Count;)
        {
            var position = block.Position + done;
            var phase = (int)(position % knotSpacing);
            var count = Math.Min(knotSpacing - phase, block.Count - done);
            MoveTo(position - phase);
            for (var i = 0; i < count; i++)
            {
                hum[i] = double.SinPi(2 * mainsHz * Layout.SecondsAt(position + i));
            }

            for (var channel = 0; channel < before.Length; channel++)
            {
                FillSpan(channel, position, phase, block.Row(channel).Slice(done, count));
            }

            done += count;
        }
    }

    private static Channel Describe(string name, int order) => new(name, Units.Microvolt, MicrovoltsPerCount)
    {
        Kind = name == Electrode.Ecg ? ChannelKind.Ecg : ChannelKind.Eeg,
        Range = Range,
        Order = order,
    };

    private void MoveTo(long knot)
    {
        if (afterKnot == knot)
        {
            (before, after) = (after, before);
        }
        else
        {
            Evaluate(knot, before);
        }

        afterKnot = knot + knotSpacing;
        Evaluate(afterKnot, after);
    }

    private void Evaluate(long knot, double[] channels) =>
        Subject.Microvolts(Layout.SecondsAt(knot), channels, Stimulation.Microvolts == 0 ? 0 : Stimulation.ResponseAt(Layout.SecondsAt(knot), Layout));

    private void FillSpan(int channel, long position, int phase, Span<int> samples)
    {
        if (Subject.IsOff(channel, Layout.SecondsAt(position - phase)))
        {
            // The lead-off current drives an open input to the rail.
            samples.Fill(Range.Max);
            return;
        }

        var (level, slope) = (before[channel], (after[channel] - before[channel]) / knotSpacing);
        var (humPeak, hiss) = (Subject.HumMicrovolts(channel), noise.Fork(channel));
        for (var i = 0; i < samples.Length; i++)
        {
            var microvolts = level + (slope * (phase + i)) + (humPeak * hum[i]) + (NoiseMicrovolts * hiss.At(position + i));
            samples[i] = double.ConvertToIntegerNative<int>(Math.Round(microvolts * (1 / MicrovoltsPerCount)));
        }
    }
}
