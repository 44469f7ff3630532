using EdgeGateway.Devices.Tests.Rda;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Lsl;

public sealed class LslDeviceTests
{
    [Theory]
    [InlineData("lsl:format=double64,speed=10", true, false)]
    [InlineData("lsl:format=int16,speed=10,loss=0.05,silence=2.5+1,ppm=100,jitter=10", false, true)]
    public void The_emulator_is_recorded_exactly(string spec, bool isDouble, bool hasGaps)
    {
        LoopbackLsl.Require();
        using var source = Wire.Emulate(spec);
        var (items, signal) = (DeviceTruth.Take(source, 20), Wire.SignalOf(spec, isDouble ? SampleType.Float64 : SampleType.Integer, 16));
        Assert.True(signal.AssertExact(items) > 8000);
        Assert.NotEqual(0, signal.AssertMarked(items));
        Assert.Equal(hasGaps, items.OfType<Gap>().Any());
        Assert.Equal(signal.Layout.Channels, source.Header.Streams[0].Channels);
    }

    [Fact]
    public void A_stream_that_comes_back_is_known_by_its_source_id()
    {
        LoopbackLsl.Require();
        const string Spec = "lsl:name=Returning,unplug=1+0.5";
        using var source = Wire.Emulate(Spec);
        using var impostor = new LslOutlet("Returning", "EEG", "another", 500, LslFormat.Float32, [[]]);
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        var items = new List<SignalItem>();
        foreach (var item in source.Read(deadline.Token).TakeWhile(_ => items.SkipWhile(earlier => earlier is not Gap).OfType<SampleBlock>().Sum(block => block.Count) < 600))
        {
            items.Add(item is SampleBlock block ? block.Copy() : item);
        }

        Wire.SignalOf(Spec, SampleType.Float32, 0).AssertExact(items);
        Assert.Contains(items.OfType<Gap>(), gap => gap is { Cause: GapCause.DeviceAbsent, Accuracy: GapAccuracy.Bounded });
        Assert.Contains(items, item => item is Marker { Description: "Event 2" });
        Assert.False(impostor.HasConsumers);
    }
}
