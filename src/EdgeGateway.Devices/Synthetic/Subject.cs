namespace EdgeGateway.Devices.Synthetic;

/// <summary>An imagined person under a cap: voltages and impedances as pure functions of time.</summary>
internal sealed class Subject
{
    private const double OffEverySeconds = 120;
    private const double OffForSeconds = 12;
    private const double BeatSeconds = 0.86;
    private const double BlinkSeconds = 4;

    // Broad sources that neighbouring electrodes share.
    private static readonly (double Right, double Front)[] Regions = [(-0.6, 0.6), (0.6, 0.6), (0, 0), (-0.6, -0.6), (0.6, -0.6)];

    // P, Q, R, S and T.
    private static readonly (double Seconds, double Width, double Microvolts)[] HeartWaves =
        [(-0.18, 0.035, 120), (-0.03, 0.012, -110), (0, 0.014, 1100), (0.03, 0.013, -240), (0.26, 0.06, 280)];

    private readonly Noise rhythms;
    private readonly Site[] sites;
    private readonly int looseChannel;
    private readonly double offAtSeconds;

    /// <param name="channels">The last of two or more is the ECG.</param>
    public Subject(int channels, Noise noise)
    {
        var scalp = Math.Max(1, channels - 1);
        rhythms = noise.Fork(0);
        sites =
        [
            .. Electrode.Cap(scalp).Append(new(Electrode.Ecg, 0, -9)).Take(channels).Select((electrode, index) => new Site(
                electrode.Name,
                noise.Fork(1).Fork(index),
                [.. Regions.Select(region => 14 * electrode.Pickup(region.Right, region.Front, 0.9))],
                Alpha: 35 * electrode.Pickup(0, -1, 0.9),
                Blink: 160 * electrode.Pickup(0, 1.1, 0.65),
                Evoked: electrode.Pickup(0, 0, 0.9),
                Heart: index == scalp ? 1 : 0.003)),
        ];
        looseChannel = (int)(Math.Abs(noise.Fork(2).At(1)) * scalp) % scalp;
        offAtSeconds = 25 + (5 * noise.Fork(2).At(2));
    }

    public IEnumerable<string> Names => sites.Select(site => site.Name);

    public bool IsOff(int channel, double seconds) =>
        channel == looseChannel && seconds >= offAtSeconds && (seconds - offAtSeconds) % OffEverySeconds < OffForSeconds;

    public double? Kiloohms(int channel, double seconds)
    {
        var noise = sites[channel].Noise;
        return IsOff(channel, seconds) ? null : Math.Round((7 + (4 * noise.Fork(10).At(1))) * (1 + (0.3 * noise.Fork(11).Smooth(seconds / 40))), 2);
    }

    /// <summary>The peak of a channel's mains hum, which grows with its usual impedance.</summary>
    public double HumMicrovolts(int channel) => 5 + (3 * sites[channel].Noise.Fork(10).At(1));

    /// <summary>Every channel's voltage, without hum and amplifier noise.</summary>
    /// <param name="evoked">A response at the vertex, which fades towards the rim.</param>
    public void Microvolts(double seconds, Span<double> channels, double evoked = 0)
    {
        Span<double> regions = stackalloc double[Regions.Length];
        for (var region = 0; region < regions.Length; region++)
        {
            regions[region] = rhythms.Fork(10 + region).Pink(seconds);
        }

        var alpha = (0.6 + (0.5 * rhythms.Fork(0).Smooth(seconds * 0.7))) * double.SinPi((20 * seconds) + rhythms.Fork(1).Smooth(seconds));
        var blink = Bump((seconds % BlinkSeconds) - (BlinkSeconds / 2) - (1.4 * rhythms.Fork(2).At((long)(seconds / BlinkSeconds))), 0.09);
        var heart = Heart(seconds);
        for (var channel = 0; channel < sites.Length; channel++)
        {
            var site = sites[channel];
            var sum = (5000 * site.Noise.Fork(12).At(1)) + (5 * site.Noise.Pink(seconds)) + (site.Alpha * alpha) + (site.Blink * blink) + (site.Heart * heart);
            for (var region = 0; region < regions.Length; region++)
            {
                sum += site.Regions[region] * regions[region];
            }

            channels[channel] = sum + (site.Evoked * evoked);
        }
    }

    private static double Bump(double seconds, double width) => Math.Exp(-Math.Min(seconds * seconds / (width * width), 100));

    private double Heart(double seconds)
    {
        var sinceBeat = (seconds % BeatSeconds) - 0.35 - (0.04 * rhythms.Fork(3).Smooth(Math.Floor(seconds / BeatSeconds) / 2));
        var sum = 0.0;
        foreach (var wave in HeartWaves)
        {
            sum += wave.Microvolts * Bump(sinceBeat - wave.Seconds, wave.Width);
        }

        return sum;
    }

    private sealed record Site(string Name, Noise Noise, double[] Regions, double Alpha, double Blink, double Evoked, double Heart);
}
