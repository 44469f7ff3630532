using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Lsl;

/// <summary>The gateway inherits the settings that keep liblsl to loopback.</summary>
public sealed class LslSharingTests : IDisposable
{
    private const string Settings = "[recording]\nsource = 'synthetic:channels=2,rate=250,interval=500'\n[sharing]\nlsl_name = 'Bedside'";

    private readonly TempFolder folder = new();

    [Fact]
    public void The_gateways_outlet_carries_its_samples_in_microvolts_and_its_markers()
    {
        LoopbackLsl.Require();
        using var gateway = new GatewayProcess(folder["data"]);
        var daemon = gateway.StartDaemon(Settings);
        daemon.WaitUntil(() => daemon.Errors.Contains("from second", StringComparison.Ordinal), "the recording began");
        using var source = Sources.Open("lsl:Bedside,markers=Bedside-markers", new());
        var items = DeviceTruth.Take(source, 4);

        var amplifier = new SyntheticAmplifier(channels: 2, rateHz: 250, seed: 1, mainsHz: 50);
        var truth = new SampleBlock(0, amplifier.Layout).Reset(0, 250 * 300);
        amplifier.Fill(truth);
        float[] Microvolts(int channel) => [.. truth.Row(channel).ToArray().Select(word => (float)amplifier.Layout.Channels[channel].ToPhysical(word))];
        float[] Received(int channel) => [.. items.OfType<SampleBlock>().SelectMany(block => block.Row(channel).ToArray()).Select(BitConverter.Int32BitsToSingle)];
        Assert.Equal([("Fp1", "µV", ChannelKind.Eeg), ("ECG", "µV", ChannelKind.Ecg)], source.Header.Streams[0].Channels.Select(channel => (channel.Name, channel.Unit, channel.Kind)));
        Assert.All([0, 1], channel => Assert.NotEqual(-1, Microvolts(channel).AsSpan().IndexOf(Received(channel))));
        Assert.Contains(items, item => item is Marker { Description: "S  1" });
        daemon.Terminate().Succeeded();
    }

    [Fact]
    public void Without_liblsl_the_outlet_is_a_problem_and_the_recording_runs()
    {
        using var gateway = new GatewayProcess(folder["data"]);
        var daemon = gateway.StartDaemon(Settings, (Liblsl.PathVariable, folder["missing"]));
        daemon.WaitUntil(() => daemon.Errors.Contains("Cannot load liblsl", StringComparison.Ordinal) && daemon.Errors.Contains("from second", StringComparison.Ordinal), "both reports");
        daemon.Terminate().Succeeded();
    }

    public void Dispose() => folder.Dispose();
}
