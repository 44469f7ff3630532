using System.Runtime.InteropServices;
using EdgeGateway.Signals.Filters;

namespace EdgeGateway.Signals.Tests;

public sealed class FilterTests
{
    [Theory]
    [InlineData(1, 250)]
    [InlineData(19, 500)]
    [InlineData(64, 2048)]
    public void Designs_and_output_equal_SciPys_within_a_billionth_of_full_scale(int channels, int rate)
    {
        const int Samples = 4000;
        var random = new Random(channels);
        double[] rows = [.. Enumerable.Range(0, channels * Samples).Select(_ => (2 * random.NextDouble()) - 1)];
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["in"], MemoryMarshal.AsBytes(rows.AsSpan()));
        var script = Repository.PathTo("tests", "EdgeGateway.Signals.Tests", "scipy_filters.py");
        Tool.Run(Tool.Python, script, folder["in"], folder["out"], $"{channels}", $"{rate}").Succeeded();
        var expected = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(folder["out"]));

        var cascade = new BiquadCascade([.. Enumerable.Range(0, channels).Select(channel => Chain(channel, rate))]);
        var frames = new double[Samples * cascade.Stride];
        int Place(int index) => (index % Samples * cascade.Stride) + (index / Samples);
        for (var i = 0; i < rows.Length; i++)
        {
            frames[Place(i)] = rows[i];
        }

        for (int done = 0, count; done < Samples; done += count)
        {
            count = Math.Min(random.Next(200), Samples - done);
            cascade.Process(frames.AsSpan(done * cascade.Stride, count * cascade.Stride));
        }

        for (var i = 0; i < rows.Length; i++)
        {
            Assert.Equal(expected[i], frames[Place(i)], 1e-9);
        }
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.MaxValue)]
    public void A_missing_reading_counts_as_the_one_before(double missing) =>
        Assert.Equal(HighPass(7, 7, 9, 9, 4, 5), HighPass(missing, 7, 9, missing, 4, 5));

    [Fact]
    public void A_large_offset_causes_no_transient() =>
        Assert.Equal(HighPass(0, 1, 2, 3), HighPass(300_000, 300_001, 300_002, 300_003));

    [Theory]
    [InlineData(10, 0.99, 1.01)]
    [InlineData(70, 0, 0.007)]
    public void Decimation_keeps_slow_waves_and_removes_what_would_alias(double hz, double least, double most)
    {
        var decimator = new Decimator(1, 10);
        var frames = new double[2000 * decimator.Stride];
        for (var i = 0; i < 2000; i++)
        {
            frames[i * decimator.Stride] = Math.Sqrt(2) * double.SinPi(2 * hz * i / 1000);
        }

        var kept = decimator.Process(frames, position: 3).ToArray().Chunk(decimator.Stride).Select(frame => frame[0]).ToArray();

        Assert.Equal(200, kept.Length);
        Assert.InRange(Math.Sqrt(kept[100..].Average(value => value * value)), least, most);
    }

    private static List<Biquad> Chain(int channel, double rate) =>
    [
        .. FilterDesign.ButterworthLowPass(1 + (channel % 5), 40 + channel, rate),
        .. channel % 3 > 0 ? FilterDesign.ButterworthHighPass(channel % 3, 0.5, rate) : [],
        channel % 2 == 0 ? FilterDesign.Notch(50, 2, rate) : Biquad.Identity,
    ];

    private static double[] HighPass(params double[] samples)
    {
        var cascade = new BiquadCascade([FilterDesign.ButterworthHighPass(2, 0.5, 500)]);
        double[] frames = [.. samples.SelectMany(sample => Enumerable.Repeat(sample, cascade.Stride))];
        cascade.Process(frames);
        return [.. frames.Chunk(cascade.Stride).Select(frame => frame[0])];
    }
}
