using EdgeGateway.Journal.Codec;
using EdgeGateway.Signals;
using static EdgeGateway.Journal.Tests.Codec.TestBlocks;

namespace EdgeGateway.Journal.Tests.Codec;

public sealed class CodedSizeTests
{
    private const int Count = 5000;

    private static readonly int[] Alpha = Rhythm(new(1), Count, 6);
    private static readonly int AlphaBytes = RoundTrip(Of(Alpha));

    [Theory]
    [InlineData(8, 1)]
    [InlineData(16, 1)]
    [InlineData(16, 512)]
    [InlineData(24, 8)]
    [InlineData(24, 512)]
    [InlineData(32, 2)]
    [InlineData(32, 512)]
    public void Noise_of_4_KiB_grows_by_under_one_percent(int bits, int channels)
    {
        var random = new Random(bits);
        var count = (int)Math.Ceiling(4096.0 * 8 / bits / channels);
        var block = Of([.. Enumerable.Range(0, channels).Select(_ => Series(count, _ => Noise(random, bits)))]);

        Assert.All(Enum.GetValues<CodecLevel>(), level => Assert.InRange(RoundTrip(block, level), 0, 1.01 * channels * count * bits / 8));
    }

    [Fact]
    public void A_channel_of_noise_among_signals_costs_only_its_width()
    {
        var random = new Random(2);

        Assert.InRange(RoundTrip(Of(Alpha, Series(Count, _ => Noise(random, 24)))) - AlphaBytes, 0, (3 * Count) + 16);
    }

    [Fact]
    public void A_known_process_is_coded_within_two_percent_of_its_entropy()
    {
        // Three uniform terms of 64 values each are nearly normal, with a deviation of 32.
        var entropyBytes = Count * Math.Log2(32 * Math.Sqrt(2 * Math.PI * Math.E)) / 8;

        Assert.InRange(AlphaBytes, 0.99 * entropyBytes, 1.02 * entropyBytes);
    }

    [Fact]
    public void A_lead_derived_from_two_others_is_nearly_free()
    {
        var second = Rhythm(new(2), Count, 6);

        Assert.InRange(RoundTrip(Of(Alpha, second, Series(Count, i => second[i] - Alpha[i]))) - RoundTrip(Of(Alpha, second)), 0, 40);
    }

    [Fact]
    public void Flat_channels_and_status_words_are_nearly_free()
    {
        var status = Series(Count, i => 0x1C_0000 | (i % 1000 < 8 ? i / 1000 : 0));

        Assert.InRange(RoundTrip(Of(Alpha, Series(Count, _ => -8_388_608), status)) - AlphaBytes, 0, 64);
    }

    [Fact]
    public void The_time_that_a_channel_spends_at_the_rail_is_nearly_free() =>
        Assert.InRange(RoundTrip(Of(Series(Count, i => i is >= 1000 and < 3500 ? 8_388_607 : Alpha[i]))), 0, 0.53 * AlphaBytes);

    [Fact]
    public void A_common_step_around_an_offset_is_divided_out() =>
        Assert.InRange(RoundTrip(Of(Series(Count, i => 1_000_003 + (37 * Alpha[i])))), 0, AlphaBytes + 8);

    [Theory]
    [InlineData(false, 1, 0, 1.01)]
    [InlineData(false, 0.1, 0, 1.01)]
    [InlineData(false, 0.022351744455307063, 0, 1.01)]
    [InlineData(false, 0.0488, 13.7, 1.1)]
    [InlineData(true, 0.1, 0, 1.01)]
    [InlineData(true, 2.2351744455307063e-8, 0, 1.01)]
    [InlineData(true, 0.0488, 13.7, 1.4)]
    public void Floats_that_are_scaled_integers_cost_little_more_than_the_integers(bool doubles, double scale, double offset, double allowed)
    {
        var block = Floats(doubles ? SampleType.Float64 : SampleType.Float32, [.. Alpha.Select(value => (value * scale) + offset)]);

        Assert.InRange(RoundTrip(block), 0, allowed * AlphaBytes);
    }

    [Fact]
    public void A_stretch_of_NaN_is_nearly_free()
    {
        var block = Floats(SampleType.Float32, [.. Alpha.Select((value, i) => i is >= 1000 and < 3500 ? double.NaN : value * 0.1)]);

        Assert.InRange(RoundTrip(block), 0, 0.53 * AlphaBytes);
    }

    [Fact]
    public void Floats_on_no_grid_still_gain_from_prediction()
    {
        var random = new Random(3);
        var block = Floats(SampleType.Float32, [.. Alpha.Select(value => (value + random.NextDouble()) * 0.1)]);

        Assert.InRange(8.0 * RoundTrip(block) / Count, 0, 24.5);
    }
}
