using EdgeGateway.Devices.BioSemi;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.BioSemi;

public sealed class BioSemiDriverTests
{
    private readonly SleepersClock clock = new();

    public static TheoryData<int, int> Modes => [.. SpeedMode.All.Select(mode => (mode.Mark, mode.Number))];

    [Theory]
    [MemberData(nameof(Modes))]
    public void Every_speed_mode_is_recorded_exactly(int mark, int mode)
    {
        using var emulator = BioSemiBench.Emulator($"mk={mark},mode={mode},channels=8", clock);
        using var source = clock.Record(emulator);
        var items = DeviceTruth.Take(source, 0.1);

        Assert.All(items, item => Assert.IsType<SampleBlock>(item));
        Assert.True(emulator.AssertExact(items) >= 0.1 * emulator.Model.Mode.RateHz);
        Assert.Equal($"BioSemi ActiveTwo Mk{mark}", source.Header.Source);
    }

    [Theory]
    [InlineData("jitter=80,ppm=200", null)]
    [InlineData("loss=0.0002", GapCause.LineNoise)]
    [InlineData("noise=0.0002", GapCause.LineNoise)]
    [InlineData("silence=1+0.1", GapCause.DeviceSilent)]
    [InlineData("silence=1+0.8", GapCause.DeviceSilent)]
    [InlineData("silence=0.8+2.5", GapCause.DeviceSilent)]
    [InlineData("unplug=1+0.8", GapCause.DeviceAbsent)]
    public void Faults_become_gaps_between_exact_samples(string mischief, string? cause)
    {
        using var emulator = BioSemiBench.Emulator($"channels=4,{mischief}", clock);
        using var source = clock.Record(emulator);
        var items = DeviceTruth.Take(source, 5);

        Assert.True(emulator.AssertExact(items) > 2048);
        Assert.Equal(cause, items.OfType<Gap>().Select(gap => gap.Cause).Distinct().SingleOrDefault());
        Assert.IsType<SampleBlock>(items[^1]);
    }

    [Fact]
    public void The_status_channel_carries_the_triggers()
    {
        using var source = clock.Record(BioSemiBench.Emulator("channels=2", clock));
        var channels = source.Header.Streams[0].Channels;
        var codes = DeviceTruth.Take(source, 1.1).OfType<SampleBlock>().SelectMany(block => block.Row(channels.Count - 1).ToArray()).Select(status => status & 0xFFFF);

        Assert.Equal("A1 A2 EXG1 EXG2 EXG3 EXG4 EXG5 EXG6 EXG7 EXG8 Status", string.Join(' ', channels.Select(channel => channel.Name)));
        Assert.Equal(ChannelKind.Status, channels[^1].Kind);
        Assert.Equal([(1, 20), (2, 20)], codes.Where(code => code > 0).CountBy(code => code).Select(pulse => (pulse.Key, pulse.Value)));
    }

    [Theory]
    [InlineData("cms=ok", "high", null)]
    [InlineData("cms=out", "high", "CMS is out of range")]
    [InlineData("cms=ok", "low", "CMS is out of range")]
    [InlineData("cms=out", "low", null)]
    [InlineData("cms=out", "ignore", null)]
    [InlineData("battery=low", "high", "battery is low")]
    public void Flags_become_warnings(string state, string inRange, string? warning)
    {
        using var emulator = BioSemiBench.Emulator($"channels=1,{state}", clock);
        emulator.Settings = emulator.Settings with { CmsInRange = inRange };
        using var source = clock.Record(emulator);
        var markers = DeviceTruth.Take(source, 0.1).OfType<Marker>().ToList();

        Assert.Equal(warning is null ? 0 : 1, markers.Count);
        Assert.All(markers, marker => Assert.Contains(warning!, marker.Description));
    }

    [Fact]
    public void An_amplifier_that_is_switched_off_is_named() =>
        Assert.Contains("Switch the amplifier on", Assert.Throws<IOException>(() => clock.Record(BioSemiBench.Emulator("silence=0+60", clock))).Message);

    [Fact]
    public void More_channels_than_the_speed_mode_has_are_refused()
    {
        using var emulator = BioSemiBench.Emulator("mode=7", clock);
        emulator.Settings = emulator.Settings with { Eeg = 64 };

        Assert.Contains("at most channels=32", Assert.Throws<IOException>(() => clock.Record(emulator)).Message);
    }
}
