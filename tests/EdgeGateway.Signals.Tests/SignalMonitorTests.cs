using EdgeGateway.Signals.Monitoring;

namespace EdgeGateway.Signals.Tests;

public sealed class SignalMonitorTests
{
    private static readonly Channel Cz = new("Cz", "mV", 1e-5) { Range = RawRange.Signed(24), InvalidRaw = int.MinValue };
    private static readonly StreamLayout Layout = new(512, SampleType.Integer, [new("Status", "", 1) { Kind = ChannelKind.Status }, Cz]);

    [Fact]
    public void Separates_alpha_from_hum_and_offset_in_microvolts()
    {
        var channel = Settled(new(), t => 50_000 + Sine(20, 10, t) + Sine(100, 50, t));

        Assert.Equal(("Cz", Units.Microvolt, false, false), (channel.Name, channel.Unit, channel.Flat, channel.Railed));
        Assert.Equal(20, channel.Rms, 0.2);
        Assert.Equal(100, channel.MainsRms, 0.2);
        Assert.Equal(20, Math.Sqrt(channel.Preview.Average(value => value * value)), 0.2);
    }

    [Fact]
    public void A_channel_can_have_filters_of_its_own()
    {
        var own = new Dictionary<string, ChannelFilters> { ["cz"] = new() { Notch = false, LowPassHz = 0 } };

        Assert.Equal(100, Settled(new() { Channels = own }, t => Sine(100, 50, t)).Rms, 0.2);
    }

    [Theory]
    [InlineData(12, false)]
    [InlineData(83_886, true)]
    [InlineData(-83_886, true)]
    [InlineData(int.MinValue, false)]
    public void A_constant_is_flat_and_railed_only_at_the_converters_limit(double microvolts, bool railed)
    {
        var channel = Settled(new(), _ => microvolts);

        Assert.Equal((true, railed, 0), (channel.Flat, channel.Railed, channel.Rms));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12.5)]
    [InlineData(100)]
    [InlineData(100_000)]
    public void Reports_finite_numbers_after_one_second_at_any_rate(double rate)
    {
        var layout = Layout with { RateHz = rate };
        var (monitor, second) = (new SignalMonitor(layout, new()), (int)Math.Ceiling(rate));
        monitor.Add(Block(layout, 0, second - 1, t => Sine(20, 0.3, t)));
        Assert.Null(monitor.TakeReport());
        monitor.Add(Block(layout, second - 1, 1, _ => int.MinValue));

        var report = monitor.TakeReport()!;

        var channel = report.Channels[0];
        Assert.Equal(report.PreviewRateHz, channel.Preview.Length, 1.0);
        Assert.True(channel.Preview.All(float.IsFinite) && double.IsFinite(channel.Rms + channel.MainsRms));
        Assert.Null(monitor.TakeReport());
    }

    [Fact]
    public void A_jump_restarts_the_filters_and_the_preview()
    {
        var monitor = new SignalMonitor(Layout, new());
        monitor.Add(Block(Layout, 0, 100, _ => 0));
        monitor.Add(Block(Layout, 5120, 512, _ => 40_000));

        var report = monitor.TakeReport()!;

        Assert.Equal(10, report.OnsetSeconds);
        Assert.Equal(new float[64], report.Channels[0].Preview);
    }

    [Fact]
    public void Holds_only_the_newest_seconds_and_allocates_nothing()
    {
        var monitor = new SignalMonitor(Layout, new() { HighPassHz = 0 });
        monitor.Add(Block(Layout, 0, 512, t => t));
        var block = Block(Layout, 512, 22 * 512, t => t);
        var before = GC.GetAllocatedBytesForCurrentThread();
        monitor.Add(block);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        var report = monitor.TakeReport()!;

        Assert.Equal(23 - SignalMonitor.HeldSeconds, report.OnsetSeconds);
        Assert.Equal(report.OnsetSeconds, report.Channels[0].Preview[0], 0.1);
        Assert.Equal(23, report.Channels[0].Preview[^1], 0.1);
    }

    [Fact]
    public void Refuses_a_band_that_passes_nothing() =>
        Assert.Contains("80 to 70 Hz", Assert.Throws<UsageException>(() => new SignalMonitor(Layout, new() { HighPassHz = 80 })).Message);

    private static double Sine(double rms, double hz, double seconds) => rms * Math.Sqrt(2) * double.SinPi(2 * hz * seconds);

    private static ChannelReport Settled(MonitorSettings settings, Func<double, double> microvolts)
    {
        var monitor = new SignalMonitor(Layout, settings);
        monitor.Add(Block(Layout, 0, 2048, microvolts));
        monitor.TakeReport();
        monitor.Add(Block(Layout, 2048, 512, microvolts));
        return Assert.Single(monitor.TakeReport()!.Channels);
    }

    private static SampleBlock Block(StreamLayout layout, long position, int count, Func<double, double> microvolts)
    {
        var block = new SampleBlock(0, layout).Reset(position, count);
        for (var i = 0; i < count; i++)
        {
            block.Row(1)[i] = int.CreateSaturating(Math.Round(100 * microvolts(layout.SecondsAt(position + i))));
        }

        return block;
    }
}
