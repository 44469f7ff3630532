using System.Text;
using System.Text.Json;
using EdgeGateway.Devices.Tests.Serial;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Cyton;

/// <summary>OpenBCI's own npm packages are the other side.</summary>
public class OpenBciTests
{
    private static readonly string Peer = Repository.PathTo("tests", "peers", "openbci");

    public OpenBciTests()
    {
        Repository.Require(Tool.Run("/bin/sh", "-c", "command -v node && command -v npm").ExitCode == 0, "Node.js and npm are not installed.");
        if (!File.Exists(Path.Combine(Peer, "node_modules", ".package-lock.json")))
        {
            Tool.Run("npm", "ci", "--ignore-scripts", "--prefix", Peer).Succeeded();
        }
    }

    [Theory]
    [InlineData("24+1+2+4+6+8+12+24")]
    [InlineData("24+24+24+24+24+24+24+2+1+2+4+6+8+12+24+24")]
    public void Their_parser_reads_our_emulators_packets_as_ours_does(string gains)
    {
        var settings = Bench.CytonSettings(gains.Split('+').Length, $",gain={gains}");
        var commands = string.Concat(settings.Gains.Select((gain, channel) => Devices.Cyton.CytonProtocol.SetGain(channel, gain)));
        var packets = Bench.Packets(Bench.Cyton($"cyton:kiloohms=5+5+off,daisy={settings.HasDaisy}", commands + "b"), 601);

        var ours = Transcript.Of(Bench.CytonParser(settings.Gains.Count), packets).Samples;

        Assert.Equal(settings.HasDaisy ? 300 : 601, ours.Count);
        AssertAgree(settings.Layout, [.. ours.Select(sample => sample.Words)], [.. packets.SelectMany(packet => packet)], gains);
    }

    [Theory]
    [InlineData("v1", 8)]
    [InlineData("v2", 16)]
    public async Task Our_driver_records_from_their_simulator(string firmware, int channels)
    {
        using var terminal = new PseudoTerminal();
        using var simulator = new RunningProcess("node", "--no-deprecation", Path.Combine(Peer, "simulate.js"), firmware, $"{channels}");
        using var stop = new CancellationTokenSource();
        simulator.WaitUntil(() => simulator.Errors.Contains("ready"), "the simulator");
        var relay = Task.Factory.StartNew(() => Relay(terminal, simulator, stop.Token), TaskCreationOptions.LongRunning);
        List<SampleBlock> blocks;
        try
        {
            using var source = Sources.Open($"cyton:{terminal.Path}", new());
            blocks = [.. DeviceTruth.Take(source, 1.2).OfType<SampleBlock>()];
        }
        finally
        {
            await stop.CancelAsync();
            await relay;
        }

        var ours = blocks.SelectMany(block => Enumerable.Range(0, block.Count).Select(i => Enumerable.Range(0, channels + 3).Select(row => block.Row(row)[i]).ToArray()));
        AssertAgree(blocks[0].Layout, [.. ours], Convert.FromHexString(simulator.Output.Replace("\n", "")), string.Join('+', Enumerable.Repeat(24, channels)));
    }

    private static void Relay(PseudoTerminal terminal, RunningProcess simulator, CancellationToken stop)
    {
        var (commands, relayed) = (new byte[64], 0);
        while (!stop.IsCancellationRequested)
        {
            simulator.Input.Write(Encoding.ASCII.GetString(commands, 0, terminal.Read(commands, TimeSpan.FromMilliseconds(10))));
            var lines = simulator.Output[relayed..];
            terminal.Write(Convert.FromHexString(lines.Replace("\n", "")));
            relayed += lines.Length;
        }
    }

    private static void AssertAgree(StreamLayout layout, List<int[]> ours, byte[] wire, string gains)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["wire"], wire);
        var theirs = JsonSerializer.Deserialize<double[][]>(Tool.Run("node", "--no-deprecation", Path.Combine(Peer, "parse.js"), folder["wire"], gains).Succeeded())!;
        var (hasDaisy, held) = (layout.Channels.Count > 16, new double[3]);
        Assert.NotEmpty(ours);
        Assert.All(ours, (words, sample) =>
        {
            var packets = hasDaisy ? theirs[((2 * sample) + 1)..((2 * sample) + 3)] : [theirs[sample]];
            held = theirs.Take(hasDaisy ? (2 * sample) + 3 : sample + 1).Select(packet => packet[8..]).LastOrDefault(axes => axes.Any(g => g != 0), held);
            Assert.Equal([.. packets.SelectMany(packet => packet[..8]), .. held], words.Select((word, row) => layout.Channels[row].ToPhysical(word)), (a, b) => Math.Abs(a - b) < 1e-6);
        });
    }
}
