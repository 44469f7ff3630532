using System.Globalization;
using EdgeGateway.Devices;

namespace EdgeGateway.Emulators;

/// <summary>The ways in which every emulator can misbehave. Times count from its first sample, and the same seed gives the same faults.</summary>
internal sealed class Mischief(SourceSpec spec)
{
    private readonly Random random = new(spec.WholeNumber("seed", 0, int.MaxValue));
    private readonly double lossShare = spec.Number("loss", 0, 1);
    private readonly double noiseShare = spec.Number("noise", 0, 1);
    private readonly double jitterSeconds = spec.Number("jitter", 0, 10_000) / 1000;
    private readonly (double From, double To) silence = SpanOf(spec, "silence");
    private readonly (double From, double To) unplugging = SpanOf(spec, "unplug");

    public static IReadOnlyList<(string Key, string Default)> Options { get; } =
        [("seed", "1"), ("loss", "0"), ("noise", "0"), ("jitter", "0"), ("ppm", "0"), ("silence", "never"), ("unplug", "never")];

    public int Seed { get; } = spec.WholeNumber("seed", 0, int.MaxValue);

    /// <summary>The device's seconds in one true second.</summary>
    public double Speed { get; } = 1 + (spec.Number("ppm", -10_000, 10_000) * 1e-6);

    public bool LosesPacket() => random.NextDouble() < lossShare;

    /// <summary>Bytes to put between two packets; mostly none.</summary>
    public byte[] Noise()
    {
        var bytes = random.NextDouble() < noiseShare ? new byte[random.Next(1, 64)] : [];
        random.NextBytes(bytes);
        return bytes;
    }

    public double DelaySeconds() => random.NextDouble() * jitterSeconds;

    /// <summary>The link is up, but what the device samples meanwhile is lost.</summary>
    public bool IsSilent(double seconds) => seconds >= silence.From && seconds < silence.To;

    public bool IsUnplugged(double seconds) => seconds >= unplugging.From && seconds < unplugging.To;

    private static (double From, double To) SpanOf(SourceSpec spec, string key) => spec.Values[key] switch
    {
        "never" => default,
        var text when text.Split('+') is [var at, var length] && Seconds(at) is { } from && Seconds(length) is { } lasting => (from, from + lasting),
        _ => throw spec.BadValue(key, "START+LENGTH in seconds, such as 3+1.5"),
    };

    private static double? Seconds(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= 0 ? value : null;
}
