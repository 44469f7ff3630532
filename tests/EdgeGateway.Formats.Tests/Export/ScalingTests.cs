using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests.Export;

public sealed class ScalingTests
{
    [Theory]
    [InlineData("out.edf", 0, 65534, 0.5, 0, "invalid")]
    [InlineData("out.edf", -100_000, 100_000, 0.5, 1, "requantised")]
    [InlineData("out.edf", -100, 100, -0.123456789, 1e-4, "invalid")]
    [InlineData("out.bdf", -8_000_000, 8_000_000, 5, 1e-6, "invalid")]
    [InlineData("out.bdf", -2_000_000_000, 2_000_000_000, 1, 150, "requantised")]
    [InlineData("out.vhdr", -2_000_000_000, 2_000_000_000, 0.1, 0, "invalid")]
    public void Values_and_invalid_samples_survive_as_finely_as_the_format_allows(string export, int min, int max, double scale, double error, string loss)
    {
        using var folder = new TempFolder();
        var layout = new StreamLayout(100, SampleType.Integer, [new("Cz", "µV", scale) { InvalidRaw = int.MinValue }]);
        var block = new SampleBlock(0, layout).Reset(0, 3);
        new[] { min, int.MinValue, max }.CopyTo(block.Words);
        using var original = new MemoryRecording(new([layout]), [block]);

        var losses = RecordingFiles.Save(original, folder[export], new(), TestContext.Current.CancellationToken);

        using var copy = RecordingFiles.Open(folder[export]);
        var values = new double[3];
        Assert.Single(copy.Read(TestContext.Current.CancellationToken).OfType<SampleBlock>()).ReadPhysical(0, values);
        var toMicrovolts = Units.MicrovoltsPer(copy.Header.Streams[0].Channels[0].Unit)!.Value;
        Assert.Equal(min * scale, values[0] * toMicrovolts, error);
        Assert.Equal(double.NaN, values[1]);
        Assert.Equal(max * scale, values[2] * toMicrovolts, error);
        Assert.Contains(losses, sentence => sentence.Contains(loss, StringComparison.Ordinal));
    }

    [Fact]
    public void Values_too_large_for_a_header_are_refused_and_not_written_unreadably()
    {
        using var folder = new TempFolder();
        var block = new SampleBlock(0, new(1, SampleType.Float64, [new("Temp", "K", 1)])).Reset(0, 2);
        block.SetFloat64(0, 0, -1e308);
        block.SetFloat64(0, 1, 1e308);
        using var original = new MemoryRecording(new([block.Layout]), [block]);

        var refusal = Assert.Throws<UserException>(() => RecordingFiles.Save(original, folder["out.edf"], new(), TestContext.Current.CancellationToken));

        Assert.Contains("'Temp'", refusal.Message);
    }
}
