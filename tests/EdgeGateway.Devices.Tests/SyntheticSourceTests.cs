using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Signals;
using EdgeGateway.Signals.Monitoring;

namespace EdgeGateway.Devices.Tests;

public sealed class SyntheticSourceTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(32, 500)]
    [InlineData(512, 25_000)]
    public void Samples_depend_on_seed_and_position_but_not_on_chunking(int channels, int rate)
    {
        var amplifier = new SyntheticAmplifier(channels, rate, 1, 50);
        var whole = Filled(amplifier, 1000, 400);
        var random = new Random(rate);
        for (var round = 0; round < 20; round++)
        {
            var (start, count) = (random.Next(200), random.Next(1, 200));
            Assert.True(whole.Copy().CopyFrom(whole, start, count).Words.SequenceEqual(Filled(amplifier, 1000 + start, count).Words));
        }

        Assert.False(whole.Words.SequenceEqual(Filled(new(channels, rate, 2, 50), 1000, 400).Words));
        Assert.Equal(channels, amplifier.Layout.Channels.DistinctBy(channel => channel.Name).Count());
    }

    [Fact]
    public void The_first_minute_has_EEG_hum_markers_and_an_electrode_that_comes_off()
    {
        using var source = Sources.Open("synthetic:channels=8,rate=250,mains=60", new() { FullSpeed = true });
        var monitor = new SignalMonitor(source.Header.Streams[0], new() { MainsHz = 60 });
        var (reports, others) = (new List<MonitorReport?>(), new List<SignalItem>());
        foreach (var item in source.Read(TestContext.Current.CancellationToken).TakeWhile(item => source.Header.SecondsReachedBy(item) is not > 60))
        {
            if (item is SampleBlock block)
            {
                monitor.Add(block);
                reports.Add(monitor.TakeReport());
            }
            else
            {
                others.Add(item);
            }
        }

        var seconds = reports.OfType<MonitorReport>().ToList();
        var checks = others.OfType<ImpedanceCheck>().ToList();
        var off = checks.SelectMany(check => check.Electrodes).Where(electrode => electrode.Kiloohms is null).Select(electrode => electrode.Name);
        var railed = seconds.SelectMany(report => report.Channels).Where(channel => channel.Railed).Select(channel => channel.Name);
        Assert.Equal(Assert.Single(off.Distinct()), Assert.Single(railed.Distinct()));
        Assert.All(seconds[10].Channels.Concat(seconds[^1].Channels), channel =>
        {
            Assert.InRange(channel.Rms, 5, 250);
            Assert.InRange(channel.MainsRms, 1, 7);
        });
        Assert.Equal(0, checks[0].OnsetSeconds);
        Assert.NotEqual(checks[0].Electrodes, checks[^1].Electrodes);
        Assert.Equal(30, others.OfType<Marker>().Count());
        Assert.Null(source.Header.Start);
    }

    [Fact]
    public void Blocks_cost_no_allocation()
    {
        using var source = Sources.Open("synthetic", new() { FullSpeed = true });
        using var items = source.Read(TestContext.Current.CancellationToken).Skip(2).GetEnumerator();
        items.MoveNext();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 10; i++)
        {
            items.MoveNext();
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static SampleBlock Filled(SyntheticAmplifier amplifier, long position, int count)
    {
        var block = new SampleBlock(0, amplifier.Layout).Reset(position, count);
        amplifier.Fill(block);
        return block;
    }
}
